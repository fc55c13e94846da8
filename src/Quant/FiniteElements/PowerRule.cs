using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace LsvStream.Quant.FiniteElements;

/// <summary>Gauss–Jacobi quadrature on [0, 1] for the weight x^β with β above −1; Gauss–Legendre at β = 0.</summary>
internal static class PowerRule
{
    /// <summary>By Golub and Welsch: the eigenvalues of the orthogonal polynomials' recurrence are the nodes.</summary>
    public static GaussPoint[] Of(int order, double beta)
    {
        var recurrence = new DenseMatrix(order);
        recurrence[0, 0] = beta / (beta + 2);
        for (var n = 1; n < order; n++)
        {
            var sum = 2 * n + beta;
            recurrence[n, n] = beta * beta / (sum * (sum + 2));
            recurrence[n, n - 1] = 2 * n * (n + beta) / (sum * Math.Sqrt(sum * sum - 1));
            recurrence[n - 1, n] = recurrence[n, n - 1];
        }
        var eigen = recurrence.Evd(Symmetricity.Symmetric);
        double Weight(int k) => Math.Pow(eigen.EigenVectors[0, k], 2) / (beta + 1);
        return [.. eigen.EigenValues.Select((x, k) => new GaussPoint(0.5 * (1 + x.Real), Weight(k)))];
    }
}

internal readonly record struct GaussPoint(double Node, double Weight);
