using LsvStream.Domain.Conventions;
using LsvStream.Quant.Numerics;
using MathNet.Numerics.Distributions;

namespace LsvStream.Quant.Conventions;

/// <summary>Turns the deltas of one expiry into moneyness, ln(K/F).</summary>
/// <param name="Time">Years to expiry.</param>
/// <param name="Discount">The foreign discount from spot to delivery for a spot delta; 1 for a forward delta.</param>
/// <param name="PremiumAdjusted">Whether the delta is net of a premium paid in the foreign currency.</param>
/// <param name="Atm">Which strike is at the money.</param>
internal sealed record DeltaConvention(double Time, double Discount, bool PremiumAdjusted, AtmKind Atm)
{
    private const int MaxIterations = 100;
    private const double Percent = 0.01;

    // Newton's error is about the square of its last step, here in standard deviations.
    private const double LastStep = 1e-7;

    public double Deviation(double vol) => vol * Math.Sqrt(Time);

    public double AtmMoneyness(double vol) =>
        Atm == AtmKind.Forward ? 0 : (PremiumAdjusted ? -0.5 : 0.5) * vol * vol * Time;

    /// <summary>A call for a <paramref name="sign"/> of +1, a put for −1. NaN when no strike has the delta.</summary>
    /// <param name="sign">+1 or −1.</param>
    /// <param name="delta">The delta's size, in percent.</param>
    /// <param name="vol">The option's vol.</param>
    public double Moneyness(int sign, int delta, double vol)
    {
        var forwardDelta = Percent * delta / Discount;
        var deviation = Deviation(vol);
        if (forwardDelta >= 1 && (sign > 0 || !PremiumAdjusted))
            return double.NaN;
        return PremiumAdjusted
            ? -deviation * (sign * SignedD2(sign, forwardDelta, deviation) + 0.5 * deviation)
            : -deviation * (sign * Normal.InvCDF(0, 1, forwardDelta) - 0.5 * deviation);
    }

    /// <summary>Solves Δ = (K/F) N(x) for x = ±d₂.</summary>
    /// <remarks>
    /// The log of the right side is concave in x, and the start is left of the root, so Newton's steps rise to the
    /// first root: for a call, the higher of its two strikes. If they pass the peak, no strike has so large a delta.
    /// </remarks>
    private static double SignedD2(int sign, double delta, double deviation)
    {
        var x = sign > 0 ? Normal.InvCDF(0, 1, delta) - deviation : Normal.InvCDF(0, 1, Math.Min(delta, 0.5));
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var probability = Black.Cdf(x);
            var slope = Black.Pdf(x) / probability - sign * deviation;
            if (!(slope > 0))
                break;
            var step = (Math.Log(delta / probability) + deviation * (sign * x + 0.5 * deviation)) / slope;
            x += step;
            if (Math.Abs(step) < LastStep)
                return x;
        }
        return double.NaN;
    }
}
