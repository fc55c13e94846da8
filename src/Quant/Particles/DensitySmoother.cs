using System.Runtime.CompilerServices;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Particles;

/// <summary>Divides a noisy mass-weighted quantity by the mass, smoothing more where there is less.</summary>
/// <remarks>
/// It minimises Σ mass (f − given/mass)² + λ ∫f″² dz, a smoothing spline, whose bias is fourth order in its bandwidth
/// (λ/density)^¼. A penalty on f′ in the tails makes f level off where there are no particles.
/// </remarks>
internal sealed class DensitySmoother
{
    /// <summary>Beyond this |z| there are too few particles to trust a slope.</summary>
    private const double TailStart = 2.5;

    /// <summary>The penalty on f′², over λ, one unit of z into the tail. It grows with the distance squared.</summary>
    private const double TailStiffness = 4;

    // The penalty matrix's diagonal and the two bands above it, and the same bands of the factors.
    private readonly double[] diagonal, first, second, pivot, firstFactor, secondFactor;

    public DensitySmoother(MoneynessGrid grid, double lambda)
    {
        diagonal = new double[grid.Count];
        first = new double[grid.Count];
        second = new double[grid.Count];
        pivot = new double[grid.Count];
        firstFactor = new double[grid.Count];
        secondFactor = new double[grid.Count];
        for (var k = 1; k < grid.Count - 1; k++)
        {
            Penalise(k, Stencil.Curvature(grid.Nodes, k), lambda * grid.Cells[k]);
            var intoTail = Math.Max(0, Math.Abs(grid.Nodes[k]) - TailStart);
            Penalise(k, Stencil.Slope(grid.Nodes, k), TailStiffness * lambda * grid.Cells[k] * intoTail * intoTail);
        }
    }

    /// <summary>Replaces <paramref name="values"/>, which are mass × f plus noise, by the estimate of f.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Divide(double[] values, double[] mass)
    {
        // The LDLᵀ factors of the pentadiagonal matrix, with the forward substitution.
        for (var k = 0; k < values.Length; k++)
        {
            var fromNear = k > 0 ? firstFactor[k - 1] : 0;
            var fromFar = k > 1 ? secondFactor[k - 2] : 0;
            var near = k > 0 ? fromNear * pivot[k - 1] : 0;
            var far = k > 1 ? fromFar * pivot[k - 2] : 0;
            pivot[k] = mass[k] + diagonal[k] - near * fromNear - far * fromFar;
            firstFactor[k] = (first[k] - (k > 0 ? near * secondFactor[k - 1] : 0)) / pivot[k];
            secondFactor[k] = second[k] / pivot[k];
            values[k] -= (k > 0 ? fromNear * values[k - 1] : 0) + (k > 1 ? fromFar * values[k - 2] : 0);
        }
        var last = values.Length - 1;
        for (var k = last; k >= 0; k--)
        {
            var near = k < last ? firstFactor[k] * values[k + 1] : 0;
            var far = k < last - 1 ? secondFactor[k] * values[k + 2] : 0;
            values[k] = values[k] / pivot[k] - (near + far);
        }
    }

    private void Penalise(int node, Stencil row, double weight)
    {
        diagonal[node - 1] += weight * row.Lower * row.Lower;
        diagonal[node] += weight * row.Diagonal * row.Diagonal;
        diagonal[node + 1] += weight * row.Upper * row.Upper;
        first[node - 1] += weight * row.Lower * row.Diagonal;
        first[node] += weight * row.Diagonal * row.Upper;
        second[node - 1] += weight * row.Lower * row.Upper;
    }
}
