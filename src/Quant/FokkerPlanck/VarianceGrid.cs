using LsvStream.Domain.Models;

namespace LsvStream.Quant.FokkerPlanck;

/// <summary>Nodes in x = V / E[V], which stays centred on 1 however far v₀ is from θ.</summary>
internal static class VarianceGrid
{
    /// <summary>The widest law is sought at this many halvings of the horizon, and where ξ changes.</summary>
    private const int Halvings = 12;

    /// <summary>The least Var(x) that a grid is built for, so that it has some width when ξ is 0.</summary>
    private const double LeastVariance = 1e-4;

    /// <summary>√x reaches 1 ± this many of x's standard deviations, which is twice as many of its own.</summary>
    private const double Reach = 3;

    /// <summary>Bounds on the range of √x, around 1, over which nodes are about evenly spaced.</summary>
    private const double TightestCore = 0.25, WidestCore = 0.5;

    /// <summary>A sinh grid in √x, tight enough for the first expiry and wide enough up to the horizon.</summary>
    /// <remarks>The number of nodes is rounded up to whole SIMD registers.</remarks>
    public static double[] Nodes(HestonParameters heston, double firstExpiry, double horizon, int atLeast)
    {
        var count = (atLeast + Floats.Count - 1) / Floats.Count * Floats.Count;
        var halvings = Enumerable.Range(0, Halvings).Select(k => horizon / (1 << k));
        var variances = halvings.Concat(heston.XiBreaks.Where(time => time < horizon)).Select(heston.RelativeVariance);
        var widest = Math.Max(LeastVariance, variances.Max());
        var spread = Math.Sqrt(widest);
        var low = Math.Max(0, 1 - Reach * spread);
        var high = Math.Sqrt(1 + 2 * Reach * spread + Reach * Reach * widest);
        var firstSpread = Math.Sqrt(heston.RelativeVariance(firstExpiry));
        var concentration = Math.Clamp(firstSpread, Math.Min(TightestCore, 0.5 * spread), WidestCore);
        var from = Math.Asinh((low - 1) / concentration);
        var to = Math.Asinh((high - 1) / concentration);
        double Root(int k) => 1 + concentration * Math.Sinh(double.Lerp(from, to, k / (count - 1.0)));
        return [.. Enumerable.Range(0, count).Select(k => Root(k) * Root(k))];
    }
}
