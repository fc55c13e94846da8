using LsvStream.Domain.Models;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace LsvStream.Quant.FiniteElements;

/// <summary>One side of the mesh (the paper's appendix C): vertices at the even indices, and midpoints between them.</summary>
/// <param name="Nodes">The rising coordinates.</param>
/// <param name="Start">The index of the vertex where the process starts.</param>
internal sealed record MeshAxis(double[] Nodes, int Start)
{
    /// <summary>The stationary chance that the variance is beyond an edge of the mesh.</summary>
    private const double VarianceTail = 1e-5;
    private const double NarrowestShape = 2000, CellsPerSpread = 1.5;

    /// <summary>In y = ln(S/F). Cells are even within about <paramref name="focus"/> of 0, and grow in proportion beyond it.</summary>
    public static MeshAxis Hyperbolic(double low, double high, double focus, int cells)
    {
        double first = Math.Asinh(low / focus), span = Math.Asinh(high / focus) - first;
        return Pinned(x => focus * Math.Sinh(first + span * x), -first / span, cells);
    }

    /// <summary>
    /// In the variance. Where <paramref name="cells"/> exponential cells cannot resolve the <paramref name="spread"/> of V at
    /// the first expiry, as for an overnight option, more are added around v₀.
    /// </summary>
    public static MeshAxis Exponential(HestonParameters heston, int cells, double spread = double.PositiveInfinity)
    {
        var (bottom, top) = VarianceRange(heston);
        var rate = Math.Max(Math.Max(1, 4 - 1.5 * FemMesh.FellerRatio(heston)), Math.Log(1 + top / Math.Min(heston.V0, heston.Theta)));
        var scale = (top - bottom) / (Math.Exp(rate) - 1);
        var resolved = CellsPerSpread * (heston.V0 - bottom + scale) * rate / cells;
        var wanted = Math.Clamp(spread, 0.02 * resolved, resolved);
        double CellsTo(double z) => cells * Math.Log(1 + (z - bottom) / scale) / rate
            + CellsPerSpread * (Math.Asinh((z - heston.V0) / wanted) - Math.Asinh((z - heston.V0) / resolved));
        double first = CellsTo(bottom), count = CellsTo(top) - first;
        return Pinned(
            x => x <= 0 ? bottom : x >= 1 ? top : Brent.FindRoot(z => CellsTo(z) - first - x * count, bottom, top, 1e-10, 200),
            (CellsTo(heston.V0) - first) / count, (int)Math.Round(count));
    }

    /// <summary>
    /// The stationary quantiles, widened by as much as the variance starts away from its mean. With a small ξ the variance never
    /// nears zero, and a mesh from there would not resolve it.
    /// </summary>
    private static (double Bottom, double Top) VarianceRange(HestonParameters heston)
    {
        var (shape, offset) = (Math.Min(FemMesh.FellerRatio(heston), NarrowestShape), Math.Sqrt(heston.V0) - Math.Sqrt(heston.Theta));
        double RootQuantile(double chance) => Math.Sqrt(Gamma.InvCDF(shape, shape / heston.Theta, chance));
        var bottom = shape > 2 ? Math.Max(0, RootQuantile(VarianceTail) + Math.Min(0, offset)) : 0;
        return (bottom * bottom, Math.Pow(RootQuantile(1 - VarianceTail) + Math.Max(0, offset), 2));
    }

    /// <summary>The nodes of a map of [0, 1], bent by a quadratic so that a vertex falls on <paramref name="start"/>.</summary>
    private static MeshAxis Pinned(Func<double, double> map, double start, int cells)
    {
        var vertex = Math.Clamp((int)Math.Round(start * cells), 1, cells - 1);
        var even = (double)vertex / cells;
        var bend = (start - even) / (even * (1 - even));
        var nodes = new double[2 * cells + 1];
        for (var k = 0; k <= cells; k++)
            nodes[2 * k] = map((double)k / cells * (1 + bend * (1 - (double)k / cells)));
        for (var k = 1; k < nodes.Length; k += 2)
            nodes[k] = 0.5 * (nodes[k - 1] + nodes[k + 1]);
        return new(nodes, 2 * vertex);
    }
}
