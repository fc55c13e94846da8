using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.ShortRates;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Pricing.Repricing;

/// <summary>The gains from trading one option's rough Black delta, gamma and vega.</summary>
/// <remarks>
/// Positions are fixed before the moves that they earn, so the gains have mean zero however rough they are.
/// </remarks>
internal readonly struct OptionHedge(HestonParameters variance, double expiry, double moneyness, double vol)
{
    /// <summary>The rows that a hedge adds to: delta, gamma and vega.</summary>
    public const int Gains = 3;

    /// <summary>Φ(d) is within 0.01 of the logistic function of this multiple of d.</summary>
    private const float LogisticSlope = 1.702f;

    /// <summary>Beyond this the logistic function is flat in single precision.</summary>
    private const float FarExponent = 20;

    /// <summary>This share of the quoted variance stays when V is zero, so that gamma is bounded.</summary>
    private const double LeastShare = 0.05;

    /// <summary>Keeps the scale defined for a model with no variance.</summary>
    private const double LeastVariance = 1e-12;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Earn(HedgePeriod period, ReadOnlySpan<Floats[]> gains)
    {
        // The variance left to expiry is linear in V, scaled so that at the start it is the quoted one.
        var left = expiry - period.Start;
        var memory = MeanReversion.DecayedTime(variance.Kappa, left);
        var whole = variance.Theta * expiry
            + (variance.V0 - variance.Theta) * MeanReversion.DecayedTime(variance.Kappa, expiry);
        var scale = vol * vol * expiry / Math.Max(whole, LeastVariance);
        Floats perVariance = All(scale * memory), strike = All(moneyness), put = All(moneyness < 0 ? 1f : 0f);
        var floor = All(scale * variance.Theta * (left - memory) + LeastShare * vol * vol * left);
        Floats[] delta = gains[0], gamma = gains[1], vega = gains[2];
        Floats[] y = period.LogMoneyness, v = period.Variance, spot = period.Spot, square = period.Square,
        shock = period.VarianceMove;
        for (var i = 0; i < delta.Length; i++)
        {
            var total = MulAdd(perVariance, v[i], floor);
            var slope = All(LogisticSlope) / Sqrt(total);
            var exponent = Clamp((strike - y[i] - total * 0.5f) * slope, All(-FarExponent), All(FarExponent));
            var cdf = Floats.One / (Floats.One + Exp(exponent));
            var density = cdf * (Floats.One - cdf) * slope;
            delta[i] = MulAdd(cdf - put, spot[i], delta[i]);
            gamma[i] = MulAdd(density, square[i], gamma[i]);
            vega[i] = MulAdd(density * perVariance, shock[i], vega[i]);
        }
    }
}
