using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.ShortRates;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Particles.Twin;

/// <summary>One step of the Gaussian factor X that stands for both rates in the particles' twin.</summary>
/// <remarks>
/// dX = (a Var X − κX) dt + σ dB, δᵈ = aX and δᵈ − δᶠ = X + μ. B is the driver of the true rates' difference, and X
/// has that difference's vol and reversion, so a twin stays close to its particle. The drift makes E[DX] = 0.
/// </remarks>
internal sealed record TwinRate
{
    /// <summary>Keeps X random when the rates' moves cancel. Its effect on a vol is nothing.</summary>
    private const double LeastVol = 1e-7;

    public required TimeStep Time { get; init; }

    /// <summary>κ, a year.</summary>
    public required double Reversion { get; init; }

    /// <summary>σ.</summary>
    public required double Vol { get; init; }

    /// <summary>B = <see cref="OnDomestic"/> Wᵈ + <see cref="OnForeign"/> Wᶠ.</summary>
    public required double OnDomestic { get; init; }

    public required double OnForeign { get; init; }

    /// <summary>The correlation of B with spot's driver.</summary>
    public required double SpotCorrelation { get; init; }

    /// <summary>a, the regression of δᵈ on δᵈ − δᶠ.</summary>
    public required double DomesticShare { get; init; }

    /// <summary>μ, the forward-measure mean of δᵈ − δᶠ.</summary>
    public required double Drift { get; init; }

    public required double StartVariance { get; init; }

    /// <summary>The rates' share of the market's variance over the step, were everything Gaussian.</summary>
    public required double VarianceShare { get; init; }

    /// <summary>The share of the rates' own variance that X follows: near 1 unless a factor hugs zero.</summary>
    public required double Likeness { get; init; }

    public double EndVariance => VarianceAt(Time.End);

    /// <summary>The twin's rate over each of the consecutive <paramref name="steps"/> from time zero.</summary>
    public static TwinRate[] Over(Dynamics dynamics, IEnumerable<TimeStep> steps)
    {
        var gaussian = new GaussianRatesTerm(dynamics);
        List<TwinRate> rates = [];
        foreach (var step in steps)
        {
            gaussian.Advance(step);
            rates.Add(Matching(dynamics, step, gaussian.InMiddle, rates.Count > 0 ? rates[^1].EndVariance : 0));
        }
        return [.. rates];
    }

    /// <summary>Var X at a time within the step.</summary>
    public double VarianceAt(double time) =>
        StartVariance
        + (Vol * Vol - 2 * Reversion * StartVariance) * MeanReversion.DecayedTime(2 * Reversion, time - Time.Start);

    /// <summary>E[ξ√g], the constant vol that follows the rate best. It is small for a factor that hugs zero.</summary>
    private static double MeanVol(ShortRate rate, double time, double variance)
    {
        var level = rate.Forward(time);
        return level > 0 ? rate.NormalVol(time) / Math.Sqrt(1 + 0.25 * variance / (level * level)) : 0;
    }

    private static TwinRate Matching(Dynamics dynamics, TimeStep step, RateCovariances rates, double startVariance)
    {
        var correlation = dynamics.Correlation;
        var domesticVol = MeanVol(dynamics.DomesticRate, step.Middle, rates.Domestic);
        var foreignVol = MeanVol(dynamics.ForeignRate, step.Middle, rates.Foreign);
        var shared = correlation.DomesticForeign * domesticVol * foreignVol;
        var squaredVol = domesticVol * domesticVol + foreignVol * foreignVol - 2 * shared;
        var vol = Math.Sqrt(Math.Max(LeastVol * LeastVol, squaredVol));

        var domesticPart = rates.Domestic - rates.DomesticWithForeign;
        var variance = domesticPart + rates.Foreign - rates.DomesticWithForeign;
        var domesticShare = variance > 0 ? domesticPart / variance : 0;
        var reversion = double.Lerp(dynamics.ForeignRate.Reversion, dynamics.DomesticRate.Reversion, domesticShare);
        var withSpot = Math.Abs(rates.DomesticWithSpot) + Math.Abs(rates.ForeignWithSpot);
        var wholeDomestic = dynamics.DomesticRate.NormalVol(step.Middle);
        var wholeForeign = dynamics.ForeignRate.NormalVol(step.Middle);
        var likeness = double.Hypot(domesticVol, foreignVol) / (double.Hypot(wholeDomestic, wholeForeign) + LeastVol);
        return new()
        {
            Time = step,
            Reversion = Math.Max(0, reversion),
            Vol = vol,
            OnDomestic = domesticVol / vol,
            OnForeign = -foreignVol / vol,
            SpotCorrelation = (correlation.SpotDomestic * domesticVol - correlation.SpotForeign * foreignVol) / vol,
            DomesticShare = domesticShare,
            Drift = rates.ForeignWithSpot,
            StartVariance = startVariance,
            Likeness = likeness * likeness,
            VarianceShare = Math.Min(1, 2 * withSpot / step.ForwardVariance),
        };
    }
}
