using LsvStream.Domain.Models;

namespace LsvStream.Domain.Clocks;

/// <summary>Total variance near the money by model time: linear between the quotes, and on at the last rate.</summary>
internal sealed class AtmVariance
{
    private readonly List<double> times = [0];
    private readonly List<double> variances = [0];

    public AtmVariance(ModelDocument model)
    {
        foreach (var smile in model.Fit.Quotes.GroupBy(quote => quote.Time).OrderBy(smile => smile.Key))
        {
            var forward = model.Forward(smile.Key);
            var vol = smile.MinBy(quote => Math.Abs(Math.Log(quote.Strike / forward)))!.MarketVol;
            Add(smile.Key, vol * vol * smile.Key);
        }

        // Without quotes any steady rate will do, as only ratios of variance are used.
        if (times.Count == 1)
            Add(1, 1);
    }

    public double At(double time) => Interpolate(times, variances, time);

    /// <summary>The time by which the model has gathered the variance that it has between two others.</summary>
    public double TimeToGather(double from, double to)
    {
        var variance = At(to) - At(from);
        return variance > 0 ? Interpolate(variances, times, variance) : 0;
    }

    private void Add(double time, double variance)
    {
        if (variance <= variances[^1])
            return;
        times.Add(time);
        variances.Add(variance);
    }

    private static double Interpolate(List<double> xs, List<double> ys, double x)
    {
        var found = xs.BinarySearch(x);
        if (found >= 0)
            return ys[found];
        var right = Math.Clamp(~found, 1, xs.Count - 1);
        var share = (x - xs[right - 1]) / (xs[right] - xs[right - 1]);
        return ys[right - 1] + share * (ys[right] - ys[right - 1]);
    }
}
