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

    /// <summary>From 0 to <paramref name="horizon"/>, through the start of each leverage slice and each quoted expiry.</summary>
    public double[] Times(ModelDocument model, double horizon)
    {
        var expiries = model.Fit.Quotes.Select(quote => quote.Time).ToList();
        var youngest = Math.Max(expiries.Append(Week).Min(), 0.5 / 365);
        var doublings = Enumerable.Range(0, 12).Select(k => youngest * (1 << k)).TakeWhile(age => age < 1);
        var breaks = model.Leverage.Slices.Select(slice => slice.Time).Concat(expiries).Concat(doublings);
        List<double> times = [0];
        foreach (var end in breaks.Where(time => time < horizon).Append(horizon).Order())
        {
            var start = times[^1];
            var limit = Math.Min(MaxStep, Math.Max(0.5 * (start + end), youngest) / StepsPerAge);
            var count = end - start > Tolerance ? Math.Max(1, (int)Math.Ceiling((end - start) / limit - 1e-3)) : 0;
            times.AddRange(Enumerable.Range(1, count).Select(k => start + (end - start) * k / count));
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

    /// <summary>The first index whose time is not before <paramref name="time"/>.</summary>
    public static int IndexOf(double[] times, double time)
    {
        var found = Array.BinarySearch(times, time - Tolerance);
        return Math.Min(found >= 0 ? found : ~found, times.Length - 1);
    }
}
