using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.ShortRates;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Particles;

/// <summary>The rates' term in the local variance were everything Gaussian: −2 Cov(δᵈ − δᶠ, ln S), step by step.</summary>
/// <remarks>The particles store only their difference from it, so that it carries their result over to a nearby market.</remarks>
internal sealed class GaussianRatesTerm(Dynamics dynamics)
{
    private double domesticVariance, foreignVariance, ratesCovariance, domesticWithSpot, foreignWithSpot;

    /// <summary>The term at the end of the latest step.</summary>
    public double AtEnd => -2 * (domesticWithSpot - foreignWithSpot);

    /// <summary>Takes the next step, and returns the term's mean over it.</summary>
    public double Advance(TimeStep step)
    {
        var (atStart, dt, correlation) = (AtEnd, step.Length, dynamics.Correlation);
        var (domesticKappa, domesticVol) = Factor(dynamics.Domestic, step.Middle);
        var (foreignKappa, foreignVol) = Factor(dynamics.Foreign, step.Middle);

        // E[α√V]: what the rates leave of the market's variance, less Jensen's gap for √V.
        var spotVariance = Math.Max(0.1 * step.ForwardVariance, step.ForwardVariance + atStart);
        var spotVol = Math.Sqrt(spotVariance) * dynamics.Variance.MeanRootShare(step.Middle);

        double Relax(ref double moment, double kappa, double source)
        {
            var change = (source - kappa * moment) * CirBond.DecayedTime(kappa, dt);
            return (moment += change) - 0.5 * change;
        }

        var domestic = Relax(ref domesticVariance, 2 * domesticKappa, domesticVol * domesticVol);
        var foreign = Relax(ref foreignVariance, 2 * foreignKappa, foreignVol * foreignVol);
        var shared = Relax(ref ratesCovariance, domesticKappa + foreignKappa, correlation.DomesticForeign * domesticVol * foreignVol);
        Relax(ref domesticWithSpot, domesticKappa, correlation.SpotDomestic * domesticVol * spotVol + domestic - shared);
        Relax(ref foreignWithSpot, foreignKappa, correlation.SpotForeign * foreignVol * spotVol + shared - foreign);
        return 0.5 * (atStart + AtEnd);
    }

    private static (double Kappa, double Vol) Factor(CirParameters? cir, double time) =>
        cir is null ? (0, 0) : (cir.Kappa, cir.Xi * Math.Sqrt(CirBond.Forward(cir, time)));
}
