using LsvStream.Domain.Models;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Quant.FokkerPlanck;

/// <summary>Unconditional moments of the variance process.</summary>
internal static class VarianceMoments
{
    public static double Mean(this HestonParameters heston, double time) =>
        heston.V0 + (heston.Theta - heston.V0) * heston.Kappa * MeanReversion.DecayedTime(heston.Kappa, time);

    /// <summary>The mean of V averaged over a step.</summary>
    public static double Mean(this HestonParameters heston, TimeStep step)
    {
        var memory = MeanReversion.DecayedTime(heston.Kappa, step.Length) / step.Length;
        return double.Lerp(heston.Theta, heston.Mean(step.Start), memory);
    }

    /// <summary>E[√V] / √E[V], to a few percent.</summary>
    public static double MeanRootShare(this HestonParameters heston, double time) =>
        1 / Math.Sqrt(1 + 0.25 * heston.RelativeVariance(time));

    /// <summary>Var(V) / E[V]², after time zero.</summary>
    public static double RelativeVariance(this HestonParameters heston, double time)
    {
        double variance = 0;
        for (double from = 0; from < time; from = heston.NextXiBreak(from))
        {
            var xi = heston.XiAt(from);
            var decayed = MeanReversion.DecayedTime(heston.Kappa, Math.Min(time, heston.NextXiBreak(from)) - from);
            var pull = heston.Kappa * decayed;
            var added = xi * xi * decayed * (heston.Mean(from) * (1 - pull) + 0.5 * heston.Theta * pull);
            variance = variance * (1 - pull) * (1 - pull) + added;
        }
        var mean = heston.Mean(time);
        return variance / (mean * mean);
    }
}
