using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.ShortRates;
using MathNet.Numerics;

namespace LsvStream.Quant.Simulation;

/// <summary>Corrects a step's covariance of spot with the rates.</summary>
/// <remarks>
/// The true covariance goes with ∫√V dt, but a step has √(dt ∫V dt), which is larger by several percent once ξ² dt
/// is near V. Both means follow from Laplace transforms, by E√X = ∫(1 − E e^(−sX)) s^(−3/2) ds / (2√π).
/// </remarks>
internal static class JensenGap
{
    // The trapezoid rule in ln(s E[X]), over the range where the two transforms differ.
    private const double From = -4, Spacing = 1.25;
    private const int Nodes = 15;

    /// <summary>Below this ξ the gap is nothing, and the transform's exponent overflows.</summary>
    private const double LeastXi = 1e-6;

    /// <summary>A step that needs more correction than this is too long for the correction to mean anything.</summary>
    private const double LeastRatio = 0.5;

    /// <summary>E[∫√V dt] over E[√(dt ∫V dt)], with ∫V dt as a step takes it; 1 where it cannot matter.</summary>
    public static double Ratio(Dynamics dynamics, double start, double end)
    {
        var heston = dynamics.Variance;
        if (heston.MaxXi < LeastXi || !dynamics.HasRates || dynamics.Correlation is { SpotDomestic: 0, SpotForeign: 0 })
            return 1;

        // The step's mean variance is onStart × V(start) + V(end)/2 + constant.
        var dt = end - start;
        var middle = start + 0.5 * dt;
        var decay = Math.Exp(-heston.Kappa * dt);
        var memory = MeanReversion.DecayedTime(heston.Kappa, dt) / dt;
        var onStart = memory - 0.5 * decay;
        var constant = heston.Theta * (0.5 * (1 + decay) - memory);
        var stepMean = double.Lerp(heston.Theta, heston.Mean(start), memory);
        var middleMean = heston.Mean(middle);
        if (!(middleMean > 0))
            return 1;

        double gap = 0;
        for (var node = 0; node < Nodes; node++)
        {
            var s = Math.Exp(From + node * Spacing);
            var toMiddle = LogTransform(heston, 0, middle, s / middleMean);
            var exact = Math.Exp(-toMiddle.Level - toMiddle.Slope * heston.V0);
            var overStep = LogTransform(heston, start, end, 0.5 * s / stepMean);
            var toStart = LogTransform(heston, 0, start, onStart * s / stepMean + overStep.Slope);
            var level = -constant * s / stepMean - overStep.Level - toStart.Level;
            var stepped = Math.Exp(level - toStart.Slope * heston.V0);
            gap += (exact - stepped) * Spacing / (2 * Constants.SqrtPi * Math.Sqrt(s));
        }
        return Math.Clamp(1 / (1 + gap / heston.MeanRootShare(middle)), LeastRatio, 1);
    }

    /// <summary>−ln E[e^(−sV(to)) | V(from)] = level + slope × V(from).</summary>
    private static Exponent LogTransform(HestonParameters heston, double from, double to, double s)
    {
        if (heston.NextXiBreak(from) is var next && next < to)
        {
            var later = LogTransform(heston, next, to, s);
            var earlier = LogTransform(heston, from, next, later.Slope);
            return earlier with { Level = earlier.Level + later.Level };
        }
        var years = to - from;
        var xi = Math.Max(LeastXi, heston.XiAt(from));
        var spread = 0.5 * s * xi * xi * MeanReversion.DecayedTime(heston.Kappa, years);
        var shape = 2 * heston.Kappa * heston.Theta / (xi * xi);
        return new(shape * SpecialFunctions.Log1p(spread), s * Math.Exp(-heston.Kappa * years) / (1 + spread));
    }

    private readonly record struct Exponent(double Level, double Slope);
}
