using LsvStream.Domain.Models;
using MathNet.Numerics.Distributions;

namespace LsvStream.Quant.FiniteElements;

/// <summary>
/// The paper's mesh (appendix C): hyperbolic in y = ln(S/F) and exponential in the variance z, each rectangle cut into two P2
/// triangles. Vertices and edge midpoints together make a grid of nodes, numbered column by column.
/// </summary>
internal sealed class FemMesh
{
    /// <summary>The stationary chance that the variance is beyond an edge of the mesh.</summary>
    private const double VarianceTail = 1e-5;
    private const double NarrowestShape = 2000;
    private const double FocusInWidths = 0.5, ReachInWidths = 9, CellGrowth = 0.2, VarianceCells = 16;

    /// <param name="heston">The variance process, with a positive ξ.</param>
    /// <param name="low">The least y.</param>
    /// <param name="high">The greatest y.</param>
    /// <param name="focus">Cells are even within about this distance of y = 0, and grow in proportion beyond it.</param>
    /// <param name="spotCells">Rectangles along y.</param>
    /// <param name="varianceCells">Rectangles along z.</param>
    public FemMesh(HestonParameters heston, double low, double high, double focus, int spotCells, int varianceCells)
    {
        double first = Math.Asinh(low / focus), span = Math.Asinh(high / focus) - first;
        (Spots, var startColumn) = Axis(x => focus * Math.Sinh(first + span * x), -first / span, spotCells);

        var (bottom, top) = VarianceRange(heston);
        var rate = Math.Max(Math.Max(1, 4 - 1.5 * FellerRatio(heston)), Math.Log(1 + top / Math.Min(heston.V0, heston.Theta)));
        var scale = (top - bottom) / (Math.Exp(rate) - 1);
        var start = Math.Log(1 + (heston.V0 - bottom) / scale) / rate;
        (Variances, var startRow) = Axis(x => bottom + scale * (Math.Exp(rate * x) - 1), start, varianceCells);
        StartNode = Node(startColumn, startRow);
    }

    /// <summary>The y of each column of nodes; the even ones hold vertices.</summary>
    public double[] Spots { get; }

    /// <summary>The z of each row of nodes.</summary>
    public double[] Variances { get; }

    public int NodeCount => Spots.Length * Variances.Length;

    /// <summary>The vertex at (0, v₀).</summary>
    public int StartNode { get; }

    /// <summary>A mesh for all expiries between two whose σ√T are given. Its cells shrink with a refinement above 1.</summary>
    public static FemMesh Spanning(HestonParameters heston, double firstWidth, double lastWidth, double refinement = 1)
    {
        var (focus, reach) = (FocusInWidths * firstWidth, ReachInWidths * lastWidth);
        var spotCells = (int)Math.Ceiling(refinement * Math.Asinh(reach / focus) / CellGrowth) * 2;
        return new(heston, -reach - 0.5 * lastWidth * lastWidth, reach, focus, spotCells, (int)Math.Ceiling(refinement * VarianceCells));
    }

    /// <summary>The β of p = φ z^(−β). Where the Feller condition holds φ is bounded, and scaling it only does harm.</summary>
    public static double Scaling(HestonParameters heston) => Math.Min(0, FellerRatio(heston) - 1);

    public int Node(int column, int row) => column * Variances.Length + row;

    public IEnumerable<Triangle> Triangles() =>
        from column in Enumerable.Range(0, Spots.Length / 2)
        from row in Enumerable.Range(0, Variances.Length / 2)
        from half in Enumerable.Range(0, 2)
        select new Triangle(this, 2 * column, 2 * row, upper: half == 1);

    private static double FellerRatio(HestonParameters heston) => 2 * heston.Kappa * heston.Theta / (heston.Xi * heston.Xi);

    /// <summary>
    /// The stationary quantiles, widened by as much as the variance starts away from its mean. With a small ξ the variance never
    /// nears zero, and a mesh from there would not resolve it.
    /// </summary>
    private static (double Bottom, double Top) VarianceRange(HestonParameters heston)
    {
        var (shape, offset) = (Math.Min(FellerRatio(heston), NarrowestShape), Math.Sqrt(heston.V0) - Math.Sqrt(heston.Theta));
        double RootQuantile(double chance) => Math.Sqrt(Gamma.InvCDF(shape, shape / heston.Theta, chance));
        var bottom = shape > 2 ? Math.Max(0, RootQuantile(VarianceTail) + Math.Min(0, offset)) : 0;
        return (bottom * bottom, Math.Pow(RootQuantile(1 - VarianceTail) + Math.Max(0, offset), 2));
    }

    /// <summary>The nodes of a map of [0, 1], bent by a quadratic so that a vertex falls on <paramref name="pinned"/>.</summary>
    private static (double[] Nodes, int Pinned) Axis(Func<double, double> map, double pinned, int cells)
    {
        var vertex = Math.Clamp((int)Math.Round(pinned * cells), 1, cells - 1);
        var even = (double)vertex / cells;
        var bend = (pinned - even) / (even * (1 - even));
        var nodes = new double[2 * cells + 1];
        for (var k = 0; k <= cells; k++)
            nodes[2 * k] = map((double)k / cells * (1 + bend * (1 - (double)k / cells)));
        for (var k = 1; k < nodes.Length; k += 2)
            nodes[k] = 0.5 * (nodes[k - 1] + nodes[k + 1]);
        return (nodes, 2 * vertex);
    }
}
