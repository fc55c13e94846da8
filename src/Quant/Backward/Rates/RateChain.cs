using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Backward.Rates;

/// <summary>
/// The rates' difference as one standardised factor u, which holds over a step and moves between steps.
/// </summary>
/// <remarks>
/// A step adds Drift + Spread × u to ln S, and u keeps the share Persistence of itself from the step before. These are
/// chosen so that the sum has, after every step, the true mean, variance and covariance with spot of ∫(δᵈ − δᶠ) dt.
/// </remarks>
internal static class RateChain
{
    /// <summary>One step for each span of <paramref name="times"/>, which run from zero to the expiry.</summary>
    public static RateStep[] Along(Dynamics dynamics, double[] times)
    {
        var moments = new RateMoments(dynamics, times[^1]);
        var steps = new RateStep[times.Length - 1];
        var before = moments.At(0);

        // The covariance of u with the sum so far and with spot's Brownian motion, and its mean under the quanto drift.
        double withSum = 0, withSpot = 0, quantoMean = 0;
        for (var k = 0; k < steps.Length; k++)
        {
            var after = moments.At(times[k + 1]);
            var added = Math.Max(0, after.IntegralVariance - before.IntegralVariance);
            var deviation = 0.5 * (before.Deviation + after.Deviation);
            var spread = k == 0 ? Math.Sqrt(added) : deviation * (times[k + 1] - times[k]);
            double PerSpread(double change) => spread > 0 ? change / spread : 0;
            var persistence = withSum > 0 ? Math.Clamp(0.5 * PerSpread(added - spread * spread) / withSum, 0, 1) : 0;
            var nextWithSpot = PerSpread(after.IntegralOnSpot - before.IntegralOnSpot);
            var nextQuantoMean = PerSpread(after.QuantoResponse - before.QuantoResponse);
            var tilt = after.SpotCovarianceTilt - before.SpotCovarianceTilt;
            steps[k] = new(
                Drift: after.IntegralMean - before.IntegralMean,
                VolDrift: before.BondOnSpot - after.BondOnSpot,
                Spread: spread,
                Persistence: persistence,
                SpotCovariance: nextWithSpot - persistence * withSpot,
                SpotCovarianceTilt: k > 0 && deviation > 0 ? tilt / (deviation * deviation) : 0,
                Quanto: nextQuantoMean - persistence * quantoMean,
                BondSlope: before.Variance > 0 ? before.BondOnDifference / before.Deviation : 0);
            withSum = persistence * withSum + spread;
            withSpot = nextWithSpot;
            quantoMean = nextQuantoMean;
            before = after;
        }
        return steps;
    }
}

/// <summary>What the rates do over one step, and in the move of u that starts it.</summary>
/// <param name="Drift">Their mean addition to ln S.</param>
/// <param name="VolDrift">The forward measure's addition for each unit of spot vol.</param>
/// <param name="Spread">The addition for each unit of u.</param>
/// <param name="Persistence">The correlation of u with its value in the step before.</param>
/// <param name="SpotCovariance">Of u's move with ln S, for each unit of spot vol.</param>
/// <param name="SpotCovarianceTilt">How that changes with u, since a higher CIR rate moves more.</param>
/// <param name="Quanto">The mean of u's move, for each unit of spot vol.</param>
/// <param name="BondSlope">The fall in ln of the bond to the expiry for each unit of u, as the step starts.</param>
internal readonly record struct RateStep(
    double Drift,
    double VolDrift,
    double Spread,
    double Persistence,
    double SpotCovariance,
    double SpotCovarianceTilt,
    double Quanto,
    double BondSlope);
