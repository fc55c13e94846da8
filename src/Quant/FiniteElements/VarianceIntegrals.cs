using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Storage;
using LsvStream.Quant.Numerics;
using MathNet.Numerics;

namespace LsvStream.Quant.FiniteElements;

/// <summary>
/// Integrates φ = z^β p over the variance, giving P2 functions of y: the L² projections of ∫φ dz and ∫zφ dz.
/// </summary>
/// <remarks>
/// z^β is singular at 0, so the marginal is integrated by parts to −∫ z^(β+1) ∂z p dz / (β + 1), as in the paper.
/// </remarks>
internal sealed class VarianceIntegrals
{
    private const int LineNodes = 3;

    /// <summary>Gauss points a cell, which integrate an exponential payoff to rounding.</summary>
    private const int PayoffOrder = 8;

    /// <summary>Where the search for an implied σ√T starts.</summary>
    private const double TypicalDeviation = 0.1;

    private readonly FemMesh mesh;
    private readonly CompressedColumnStorage<double> marginalLoad, momentLoad;
    private readonly SparseCholesky lineMass;
    private readonly double bottomWeight, topWeight;

    public VarianceIntegrals(FemMesh mesh, double beta)
    {
        var columns = mesh.Spots.Length;
        CoordinateStorage<double> marginal = new(columns, mesh.NodeCount, mesh.NodeCount);
        CoordinateStorage<double> moment = new(columns, mesh.NodeCount, mesh.NodeCount);
        CoordinateStorage<double> mass = new(columns, columns, columns);
        var singular = PowerRule.Of(Triangle.VarianceOrder, beta);
        foreach (var triangle in mesh.Triangles())
        {
            var points = triangle.Quadrature(beta, singular).ToArray();
            for (var i = 0; i < LineNodes; i++)
            {
                for (var local = 0; local < Triangle.Size; local++)
                {
                    double ofValue = 0, ofSlope = 0;
                    foreach (var point in points)
                    {
                        var weight = point.Weight * point.Z;
                        ofValue += weight * LineBasis(i, point.Along) * point.Basis[local].Value;
                        ofSlope += weight * LineBasis(i, point.Along) * point.Basis[local].ByZ;
                    }
                    moment.At(triangle.FirstColumn + i, triangle.Node(local), ofValue);
                    marginal.At(triangle.FirstColumn + i, triangle.Node(local), -ofSlope / (beta + 1));
                }
            }
        }

        // The mass matrix of a quadratic element of unit length.
        ReadOnlySpan<int> thirtieths = [4, 2, -1, 2, 16, 2, -1, 2, 4];
        for (var first = 0; first + 2 < columns; first += 2)
        {
            var length = mesh.Spots[first + 2] - mesh.Spots[first];
            for (var k = 0; k < thirtieths.Length; k++)
                mass.At(first + k / LineNodes, first + k % LineNodes, thirtieths[k] * length / 30);
        }
        this.mesh = mesh;
        marginalLoad = SparseMatrix.OfIndexed(marginal);
        momentLoad = SparseMatrix.OfIndexed(moment);
        lineMass = SparseCholesky.Create(SparseMatrix.OfIndexed(mass), ColumnOrdering.Natural);
        bottomWeight = Math.Pow(mesh.Variances[0], beta + 1) / (beta + 1);
        topWeight = Math.Pow(mesh.Variances[^1], beta + 1) / (beta + 1);
    }

    /// <summary>The P2 function with <paramref name="values"/> at the mesh's columns; 0 outside the mesh.</summary>
    public double Interpolate(ReadOnlySpan<double> values, double y)
    {
        var spots = mesh.Spots;
        if (y < spots[0] || y > spots[^1])
            return 0;
        var found = Array.BinarySearch(spots, y);
        var first = Math.Min(found >= 0 ? found : ~found - 1, spots.Length - 2) & ~1;
        var along = (y - spots[first]) / (spots[first + 2] - spots[first]);
        return values[first] * LineBasis(0, along) + values[first + 1] * LineBasis(1, along)
            + values[first + 2] * LineBasis(2, along);
    }

    /// <summary>
    /// ∫ payoff(y) × the P2 function dy, for a payoff that is smooth on each side of <paramref name="kink"/>.
    /// </summary>
    public double Expectation(double[] values, Func<double, double> payoff, double kink)
    {
        var edges = mesh.Spots.Where((_, column) => column % 2 == 0).Append(kink).Order().ToArray();
        double Integrand(double y) => payoff(y) * Interpolate(values, y);
        double OverCell(double left, double right) => Integrate.GaussLegendre(Integrand, left, right, PayoffOrder);
        return edges.Zip(edges.Skip(1), OverCell).Sum();
    }

    /// <summary>The σ√T of the option at ln(K/F) = <paramref name="strike"/>, priced on a marginal density.</summary>
    public double ImpliedDeviation(double[] marginal, double strike)
    {
        var sign = strike >= 0 ? 1 : -1;
        var timeValue = Expectation(marginal, y => Math.Max(0, sign * (Math.Exp(y) - Math.Exp(strike))), strike);
        return Black.ImpliedDeviation(strike, timeValue, TypicalDeviation);
    }

    /// <summary>∫φ dz at each column.</summary>
    public double[] Marginal(double[] scaled)
    {
        var marginal = Project(marginalLoad, scaled);
        for (var column = 0; column < marginal.Length; column++)
        {
            marginal[column] += topWeight * scaled[mesh.Node(column, mesh.Variances.Length - 1)]
                - bottomWeight * scaled[mesh.Node(column, 0)];
        }
        return marginal;
    }

    /// <summary>∫zφ dz at each column.</summary>
    public double[] FirstMoment(double[] scaled) => Project(momentLoad, scaled);

    private static double LineBasis(int node, double x) => node switch
    {
        0 => (1 - x) * (1 - 2 * x),
        1 => 4 * x * (1 - x),
        _ => x * (2 * x - 1),
    };

    private double[] Project(CompressedColumnStorage<double> load, double[] scaled)
    {
        double[] loads = new double[load.RowCount], values = new double[load.RowCount];
        load.Multiply(scaled, loads);
        lineMass.Solve(loads, values);
        return values;
    }
}
