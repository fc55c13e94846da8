using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.ShortRates;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Particles;

/// <summary>The rates' term in the local variance were everything Gaussian: −2 Cov(δᵈ − δᶠ, ln S).</summary>
/// <remarks>A correction stores only its difference from this, so that it carries over to a nearby market.</remarks>
internal sealed class GaussianRatesTerm(Dynamics dynamics)
{
    /// <summary>Spot's own noise counts as at least this share of the market's variance.</summary>
    private const double LeastSpotShare = 0.1;

    private RateCovariances atEnd;

    /// <summary>The term at the end of the latest step.</summary>
    public double AtEnd => -2 * (atEnd.DomesticWithSpot - atEnd.ForeignWithSpot);

    /// <summary>The covariances in the middle of the latest step.</summary>
    public RateCovariances InMiddle { get; private set; }

    /// <summary>Takes the next step, and returns the term's mean over it.</summary>
    public double Advance(TimeStep step)
    {
        var termAtStart = AtEnd;
        var correlation = dynamics.Correlation;
        var domesticKappa = dynamics.DomesticRate.Reversion;
        var foreignKappa = dynamics.ForeignRate.Reversion;
        var domesticVol = dynamics.DomesticRate.NormalVol(step.Middle);
        var foreignVol = dynamics.ForeignRate.NormalVol(step.Middle);

        // E[α√V]: what the rates leave of the market's variance, less Jensen's gap for √V.
        var spotVariance = Math.Max(LeastSpotShare * step.ForwardVariance, step.ForwardVariance + termAtStart);
        var spotVol = Math.Sqrt(spotVariance) * dynamics.Variance.MeanRootShare(step.Middle);

        // Each covariance obeys c′ = source − κ c.
        Relaxed Relax(double start, double kappa, double source)
        {
            var change = (source - kappa * start) * MeanReversion.DecayedTime(kappa, step.Length);
            return new(Middle: start + change - 0.5 * change, End: start + change);
        }

        var domestic = Relax(atEnd.Domestic, 2 * domesticKappa, domesticVol * domesticVol);
        var foreign = Relax(atEnd.Foreign, 2 * foreignKappa, foreignVol * foreignVol);
        var ratesSource = correlation.DomesticForeign * domesticVol * foreignVol;
        var shared = Relax(atEnd.DomesticWithForeign, domesticKappa + foreignKappa, ratesSource);
        var domesticSource = correlation.SpotDomestic * domesticVol * spotVol + domestic.Middle - shared.Middle;
        var foreignSource = correlation.SpotForeign * foreignVol * spotVol + shared.Middle - foreign.Middle;
        var domesticSpot = Relax(atEnd.DomesticWithSpot, domesticKappa, domesticSource);
        var foreignSpot = Relax(atEnd.ForeignWithSpot, foreignKappa, foreignSource);
        InMiddle = new(domestic.Middle, foreign.Middle, shared.Middle, domesticSpot.Middle, foreignSpot.Middle);
        atEnd = new(domestic.End, foreign.End, shared.End, domesticSpot.End, foreignSpot.End);
        return 0.5 * (termAtStart + AtEnd);
    }

    private readonly record struct Relaxed(double Middle, double End);
}

/// <summary>The variances of δᵈ and δᶠ, and their covariances with each other and with ln S.</summary>
internal readonly record struct RateCovariances(
    double Domestic, double Foreign, double DomesticWithForeign, double DomesticWithSpot, double ForeignWithSpot);
