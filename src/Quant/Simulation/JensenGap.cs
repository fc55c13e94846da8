using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.ShortRates;
using MathNet.Numerics;

namespace LsvStream.Quant.Simulation;

/// <summary>Corrects a step's covariance of spot with the rates.</summary>
/// <remarks>
/// The true covariance goes with ∫√V dt, but a step has √(dt ∫V dt), which is larger by several percent once ξ² dt is near V.
/// Both means follow from Laplace transforms, by E√X = ∫(1 − E e^(−sX)) s^(−3/2) ds / (2√π).
/// </remarks>
internal static class JensenGap
{
    // The trapezoid rule in ln s, over which the two transforms differ.
    private const double From = -4, Spacing = 1.25;
    private const int Nodes = 15;

    /// <summary>E[∫√V dt] over E[√(dt ∫V dt)], with ∫V dt as <see cref="SdeStep"/> takes it; 1 where it cannot matter.</summary>
    public static double Ratio(Dynamics dynamics, double start, double end)
    {
        var heston = dynamics.Variance;
        if (heston.Xi < 1e-6 || !dynamics.HasRates || dynamics.Correlation is { SpotDomestic: 0, SpotForeign: 0 })
            return 1;

        // The step's mean variance is onStart × V(start) + V(end)/2 + constant.
        double dt = end - start, decay = Math.Exp(-heston.Kappa * dt), memory = CirBond.DecayedTime(heston.Kappa, dt) / dt;
        double onStart = memory - 0.5 * decay, constant = heston.Theta * (0.5 * (1 + decay) - memory);
        double stepMean = double.Lerp(heston.Theta, heston.Mean(start), memory), middleMean = heston.Mean(start + 0.5 * dt);
        if (!(middleMean > 0))
            return 1;

        double gap = 0;
        for (var node = 0; node < Nodes; node++)
        {
            var s = Math.Exp(From + node * Spacing);
            var (exactLevel, exactSlope) = LogTransform(heston, start + 0.5 * dt, s / middleMean);
            var (endLevel, endSlope) = LogTransform(heston, dt, 0.5 * s / stepMean);
            var (startLevel, startSlope) = LogTransform(heston, start, onStart * s / stepMean + endSlope);
            var stepped = Math.Exp(-constant * s / stepMean - endLevel - startLevel - startSlope * heston.V0);
            gap += (Math.Exp(-exactLevel - exactSlope * heston.V0) - stepped) * Spacing / (2 * Constants.SqrtPi * Math.Sqrt(s));
        }
        return Math.Clamp(1 / (1 + gap / heston.MeanRootShare(start + 0.5 * dt)), 0.5, 1);
    }

    /// <summary>−ln E[e^(−sV(t + years)) | V(t)] = level + slope × V(t).</summary>
    private static (double Level, double Slope) LogTransform(HestonParameters heston, double years, double s)
    {
        var spread = 0.5 * s * heston.Xi * heston.Xi * CirBond.DecayedTime(heston.Kappa, years);
        var shape = 2 * heston.Kappa * heston.Theta / (heston.Xi * heston.Xi);
        return (shape * SpecialFunctions.Log1p(spread), s * Math.Exp(-heston.Kappa * years) / (1 + spread));
    }
}
