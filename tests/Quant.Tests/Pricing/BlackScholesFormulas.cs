using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Pricing;

/// <summary>Closed forms under <see cref="PricingModels.BlackScholes"/>, in domestic currency.</summary>
internal static class BlackScholesFormulas
{
    public static double Option(double spot, int days, double strike, int sign)
    {
        var time = days / 365.0;
        var deviation = Vol * Math.Sqrt(days / 365.0);
        var forward = spot * Math.Exp((DomesticRate - ForeignRate) * time);
        var d1 = Math.Log(forward / strike) / deviation + deviation / 2;
        return sign * Math.Exp(-DomesticRate * time)
            * (forward * Normal.CDF(0, 1, sign * d1) - strike * Normal.CDF(0, 1, sign * (d1 - deviation)));
    }

    /// <summary>
    /// A payout on the paths that end between two levels and never touch the barriers, by the method of images.
    /// </summary>
    public static double Surviving(
        double spot, int days, Func<double, double> payout, double? lower = null, double? upper = null, double from = 0,
        double to = 1e9)
    {
        var time = days / 365.0;
        var deviation = Vol * Math.Sqrt(days / 365.0);
        var drift = (DomesticRate - ForeignRate - Vol * Vol / 2) * time;
        double low = lower is { } l
            ? Math.Log(l / spot)
            : -10 * deviation, high = upper is { } u ? Math.Log(u / spot) : 10 * deviation;
        double Density(double x) =>
            Math.Exp((drift * x - drift * drift / 2) / (deviation * deviation)) * Enumerable.Range(-6, 13).Sum(n =>
            Normal.PDF(0, deviation, x - 2 * n * (high - low))
                - Normal.PDF(0, deviation, x - 2 * high - 2 * n * (high - low)));
        return Math.Exp(-DomesticRate * time) * Integrate.GaussLegendre(
            x => payout(spot * Math.Exp(x)) * Density(x), Math.Max(low, Math.Log(from / spot)),
            Math.Min(high, Math.Log(to / spot)), 128);
    }
}
