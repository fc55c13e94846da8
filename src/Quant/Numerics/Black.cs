using MathNet.Numerics;

namespace LsvStream.Quant.Numerics;

/// <summary>Black's formula on a unit forward, undiscounted. Moneyness is ln(K/F) and a deviation is σ√T.</summary>
internal static class Black
{
    // At this deviation every option is worth its upper bound to the last digit.
    private const double MaxDeviation = 20;

    // A start of zero would have no vega to step by.
    private const double MinFirstDeviation = 1e-6;

    // Newton's error is the square of its last step, so a step this small leaves only rounding.
    private const double LastRelativeStep = 1e-8;
    private const int MaxIterations = 100;

    public static double Cdf(double x) => 0.5 * SpecialFunctions.Erfc(-x * Constants.Sqrt1Over2);

    public static double Pdf(double x) => Constants.InvSqrt2Pi * Math.Exp(-0.5 * x * x);

    /// <summary>A call for a <paramref name="sign"/> of +1, a put for −1.</summary>
    public static double Price(double moneyness, double deviation, int sign)
    {
        if (deviation <= 0)
            return Math.Max(0, sign * (1 - Math.Exp(moneyness)));
        var d1 = -moneyness / deviation + 0.5 * deviation;
        return sign * (Cdf(sign * d1) - Math.Exp(moneyness) * Cdf(sign * (d1 - deviation)));
    }

    /// <summary>The out-of-the-money option's price, which is the time value of both the call and the put.</summary>
    public static double TimeValue(double moneyness, double deviation) =>
        Price(moneyness, deviation, moneyness >= 0 ? 1 : -1);

    /// <summary>The price's derivative in the deviation.</summary>
    public static double Vega(double moneyness, double deviation) => Pdf(-moneyness / deviation + 0.5 * deviation);

    /// <summary>The deviation that gives <paramref name="timeValue"/>; 0 when that is not positive.</summary>
    public static double ImpliedDeviation(double moneyness, double timeValue, double guess)
    {
        if (!(timeValue > 0))
            return 0;
        var low = 0.0;
        var high = MaxDeviation;
        var deviation = Math.Clamp(guess, MinFirstDeviation, MaxDeviation / 2);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            // Newton on the log of the price, which is concave in the deviation, kept inside a bracket.
            var price = TimeValue(moneyness, deviation);
            if (price < timeValue)
                low = deviation;
            else
                high = deviation;
            var step = Math.Log(timeValue / price) * price / Vega(moneyness, deviation);
            var next = deviation + step;
            if (Math.Abs(step) < LastRelativeStep * deviation)
                return next;
            deviation = next > low && next < high ? next : 0.5 * (low + high);
        }
        return deviation;
    }
}
