using LsvStream.Domain.Models;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Sampling;

/// <summary>The times that paths step through. They depend on the model alone, so no trade moves another's paths.</summary>
/// <param name="MaxStep">The longest step, in years.</param>
/// <param name="StepsPerAge">Early steps are at most the time elapsed over this, since short options need as many as long.</param>
internal readonly record struct TimeGrid(double MaxStep, double StepsPerAge)
{
    public const double Tolerance = 1e-7;
    private const double Week = 7.0 / 365;
    private const int EvenKnots = 16;

    /// <summary>From 0 to <paramref name="horizon"/>, through each quoted expiry and each of <paramref name="stops"/>.</summary>
    public double[] Times(ModelDocument model, double horizon, params IEnumerable<double> stops)
    {
        var expiries = model.Fit.Quotes.Select(quote => quote.Time).ToList();
        var youngest = Math.Max(expiries.Append(Week).Min(), 0.5 / 365);
        List<double> times = [0];
        var required = stops.Concat(expiries).Concat(model.Variance.XiBreaks);
        foreach (var end in required.Where(time => time < horizon).Append(horizon).Order())
        {
            // March at the longest steps allowed, then shrink them all to land on the end.
            var (start, first) = (times[^1], times.Count);
            while (end - start > Tolerance && (times.Count == first || times[^1] < end - Tolerance))
                times.Add(times[^1] + Math.Min(MaxStep, Math.Max(times[^1], youngest) / StepsPerAge));
            for (var k = first; k < times.Count; k++)
                times[k] = start + (times[k] - start) * (end - start) / (times[^1] - start);
        }
        return [.. times];
    }

    /// <summary>Sobol knots at even shares of the horizon, and at halvings of the first share for the short end.</summary>
    public static BridgePlan Bridge(double[] times)
    {
        var even = Enumerable.Range(1, EvenKnots).Select(k => times[^1] * k / EvenKnots);
        var halvings = Enumerable.Range(1, BridgePlan.MaxKnots - EvenKnots)
            .Select(k => times[^1] / EvenKnots / (1 << k)).TakeWhile(time => time > Week / 8);
        return new(times, [.. even.Concat(halvings).Select(time => Math.Max(1, IndexOf(times, time))).Distinct().Order()]);
    }

    /// <summary>The last of the rising <paramref name="starts"/> that is not after <paramref name="time"/>, or else the first.</summary>
    public static int SpanOf(double[] starts, double time)
    {
        var found = Array.BinarySearch(starts, time);
        return found >= 0 ? found : Math.Max(0, ~found - 1);
    }

    /// <summary>The first index whose time is not before <paramref name="time"/>.</summary>
    public static int IndexOf(double[] times, double time)
    {
        var found = Array.BinarySearch(times, time - Tolerance);
        return Math.Min(found >= 0 ? found : ~found, times.Length - 1);
    }
}
