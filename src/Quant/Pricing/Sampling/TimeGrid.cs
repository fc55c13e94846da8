using LsvStream.Domain.Models;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Sampling;

/// <summary>The times that paths step through. They follow from the model, so no trade moves another's paths.</summary>
/// <param name="MaxStep">The longest step, in years.</param>
/// <param name="StepsPerAge">A step is at most the time elapsed over this: short options need as many as long.</param>
internal readonly record struct TimeGrid(double MaxStep, double StepsPerAge)
{
    /// <summary>Times closer than this, in years, are one: about three seconds.</summary>
    public const double Tolerance = 1e-7;

    // The first steps are sized as if the first expiry had elapsed, held between these, in years.
    private const double LeastAge = 0.5 / 365;
    private const double MostAge = 7.0 / 365;

    private const int EvenKnots = 16;

    /// <summary>Under about a day, in years, there is too little variance to spend a Sobol dimension on.</summary>
    private const double EarliestKnot = MostAge / 8;

    /// <summary>From 0 to the horizon, through each quoted expiry and each of <paramref name="stops"/>.</summary>
    public double[] Times(ModelDocument model, double horizon, params IEnumerable<double> stops)
    {
        var expiries = model.Fit.Quotes.Select(quote => quote.Time).ToList();
        var firstAge = Math.Max(expiries.Append(MostAge).Min(), LeastAge);
        List<double> times = [0];
        var required = stops.Concat(expiries).Concat(model.Variance.XiBreaks);
        foreach (var end in required.Where(time => time < horizon).Append(horizon).Order())
        {
            // March at the longest steps allowed, then shrink them all to land on the end.
            var start = times[^1];
            var first = times.Count;
            while (end - start > Tolerance && (times.Count == first || times[^1] < end - Tolerance))
                times.Add(times[^1] + Math.Min(MaxStep, Math.Max(times[^1], firstAge) / StepsPerAge));
            for (var k = first; k < times.Count; k++)
                times[k] = start + (times[k] - start) * (end - start) / (times[^1] - start);
        }
        return [.. times];
    }

    /// <summary>Sobol knots at even shares of the horizon, and at halvings of the first for the short end.</summary>
    public static BridgePlan Bridge(double[] times)
    {
        var even = Enumerable.Range(1, EvenKnots).Select(k => times[^1] * k / EvenKnots);
        var halvings = Enumerable.Range(1, BridgePlan.MaxKnots - EvenKnots)
            .Select(k => times[^1] / EvenKnots / (1 << k))
            .TakeWhile(time => time > EarliestKnot);
        var knots = even.Concat(halvings).Select(time => Math.Max(1, IndexOf(times, time)));
        return new(times, [.. knots.Distinct().Order()]);
    }

    /// <summary>The last of the rising <paramref name="starts"/> that is not after a time, or else the first.</summary>
    public static int SpanOf(double[] starts, double time)
    {
        var found = Array.BinarySearch(starts, time);
        return found >= 0 ? found : Math.Max(0, ~found - 1);
    }

    /// <summary>How far through a step a time is, from 0 to 1.</summary>
    public static double ShareOf(double time, double start, double end) =>
        time > end - Tolerance ? 1 : Math.Max(0, (time - start) / (end - start));

    /// <summary>The first index whose time is not before <paramref name="time"/>.</summary>
    public static int IndexOf(double[] times, double time)
    {
        var found = Array.BinarySearch(times, time - Tolerance);
        return Math.Min(found >= 0 ? found : ~found, times.Length - 1);
    }
}
