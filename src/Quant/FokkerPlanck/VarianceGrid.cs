using LsvStream.Domain.Models;

namespace LsvStream.Quant.FokkerPlanck;

/// <summary>Nodes in x = V / E[V], which stays centred on 1 however far v₀ is from θ.</summary>
internal static class VarianceGrid
{
    /// <summary>A sinh grid in √x, tight enough for the first expiry and wide enough for every time to the horizon.</summary>
    public static double[] Nodes(HestonParameters heston, double firstExpiry, double horizon, int count)
    {
        var widest = Math.Max(1e-4, Enumerable.Range(0, 12).Max(k => heston.RelativeVariance(horizon / (1 << k))));
        var spread = Math.Sqrt(widest);
        double low = Math.Max(0, 1 - 3 * spread), high = Math.Sqrt(1 + 6 * spread + 9 * widest);
        var concentration = Math.Clamp(Math.Sqrt(heston.RelativeVariance(firstExpiry)), Math.Min(0.25, 0.5 * spread), 0.5);
        double from = Math.Asinh((low - 1) / concentration), to = Math.Asinh((high - 1) / concentration);
        double Root(int k) => 1 + concentration * Math.Sinh(double.Lerp(from, to, k / (count - 1.0)));
        return [.. Enumerable.Range(0, count).Select(k => Root(k) * Root(k))];
    }
}
