using LsvStream.Domain.Models;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace LsvStream.Quant.FiniteElements;

/// <summary>
/// One side of the mesh (the paper's appendix C): vertices at the even indices, and midpoints between them.
/// </summary>
/// <param name="Nodes">The rising coordinates.</param>
/// <param name="Start">The index of the vertex where the process starts.</param>
internal sealed record MeshAxis(double[] Nodes, int Start)
{
    /// <summary>The stationary chance that the variance is beyond an edge of the mesh.</summary>
    private const double VarianceTail = 1e-5;

    /// <summary>
    /// The stationary gamma law counts as no narrower than this, where its quantiles stop converging.
    /// </summary>
    private const double NarrowestShape = 2000;

    /// <summary>
    /// Above this shape the stationary density and its slope vanish at zero, so the mesh may start later.
    /// </summary>
    private const double SmoothShape = 2;

    /// <summary>Cells to a standard deviation of V at the first expiry.</summary>
    private const double CellsPerSpread = 1.5;

    /// <summary>Added cells are at least this share of the others' size, which bounds their number.</summary>
    private const double FinestShare = 0.02;

    /// <summary>
    /// The paper's λ at a Feller ratio of zero, and its fall with the ratio, as the singularity eases.
    /// </summary>
    private const double SteepestGrading = 4, GradingPerFeller = 1.5;

    private const double RootAccuracy = 1e-10;
    private const int RootIterations = 200;

    /// <summary>
    /// In y = ln(S/F). Cells are even within about <paramref name="focus"/> of 0, and grow in proportion beyond it.
    /// </summary>
    public static MeshAxis Hyperbolic(double low, double high, double focus, int cells)
    {
        var first = Math.Asinh(low / focus);
        var span = Math.Asinh(high / focus) - first;
        return Pinned(x => focus * Math.Sinh(first + span * x), -first / span, cells);
    }

    /// <summary>
    /// In the variance. Where <paramref name="cells"/> exponential cells cannot resolve the <paramref name="spread"/>
    /// of V at the first expiry, as for an overnight option, more are added around v₀.
    /// </summary>
    public static MeshAxis Exponential(HestonParameters heston, int cells, double spread = double.PositiveInfinity)
    {
        var bottom = Bottom(heston);
        var top = Top(heston);
        var forSingularity = Math.Max(1, SteepestGrading - GradingPerFeller * FemMesh.FellerRatio(heston));
        var rate = Math.Max(forSingularity, Math.Log(1 + top / Math.Min(heston.V0, heston.Theta)));
        var scale = (top - bottom) / (Math.Exp(rate) - 1);
        var resolved = CellsPerSpread * (heston.V0 - bottom + scale) * rate / cells;
        var wanted = Math.Clamp(spread, FinestShare * resolved, resolved);
        double CellsTo(double z) => cells * Math.Log(1 + (z - bottom) / scale) / rate
            + CellsPerSpread * (Math.Asinh((z - heston.V0) / wanted) - Math.Asinh((z - heston.V0) / resolved));
        var first = CellsTo(bottom);
        var count = CellsTo(top) - first;
        double VarianceAt(double share) => share switch
        {
            <= 0 => bottom,
            >= 1 => top,
            _ => Brent.FindRoot(z => CellsTo(z) - first - share * count, bottom, top, RootAccuracy, RootIterations),
        };
        return Pinned(VarianceAt, (CellsTo(heston.V0) - first) / count, (int)Math.Round(count));
    }

    /// <summary>The low stationary quantile, lowered by as much as the variance starts below its mean.</summary>
    /// <remarks>With a small ξ the variance never nears zero, and a mesh from there would not resolve it.</remarks>
    private static double Bottom(HestonParameters heston)
    {
        if (!(FemMesh.FellerRatio(heston) > SmoothShape))
            return 0;
        var root = Math.Max(0, RootQuantile(heston, VarianceTail) + Math.Min(0, RootOffset(heston)));
        return root * root;
    }

    private static double Top(HestonParameters heston) =>
        Math.Pow(RootQuantile(heston, 1 - VarianceTail) + Math.Max(0, RootOffset(heston)), 2);

    private static double RootOffset(HestonParameters heston) => Math.Sqrt(heston.V0) - Math.Sqrt(heston.Theta);

    private static double RootQuantile(HestonParameters heston, double chance)
    {
        var shape = Math.Min(FemMesh.FellerRatio(heston), NarrowestShape);
        return Math.Sqrt(Gamma.InvCDF(shape, shape / heston.Theta, chance));
    }

    /// <summary>
    /// The nodes of a map of [0, 1], bent by a quadratic so that a vertex falls on <paramref name="start"/>.
    /// </summary>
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
