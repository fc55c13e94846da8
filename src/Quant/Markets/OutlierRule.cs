using LsvStream.Domain.Quotes;

namespace LsvStream.Quant.Markets;

/// <summary>A quote and the figure by which it is compared. The allowance scales the gap allowed.</summary>
internal sealed record TermPoint(Quote Quote, double Value, double Allowance = 1);

/// <summary>Finds spikes in a term structure. A step or a steep slope is not one, and nothing is dropped.</summary>
/// <param name="Absolute">The gap that is always allowed.</param>
/// <param name="Relative">The further gap allowed, as a share of the nearer neighbour's size.</param>
internal sealed record OutlierRule(double Absolute, double Relative)
{
    // An end has one neighbour, and term structures are often steep there.
    private const double EndAllowance = 4;

    // A point and the two that it is compared with.
    private const int MinPoints = 3;

    /// <summary>The points are in order of maturity.</summary>
    public void Flag(IReadOnlyList<TermPoint> points, string measure, MarketWarnings warnings) =>
        Report(Spikes(points), measure, warnings);

    /// <summary>Warns of each spike. What is shown is the figure to print, if not the value.</summary>
    /// <returns>The quotes that were flagged.</returns>
    public static List<Quote> Report(
        IEnumerable<Spike> spikes, string measure, MarketWarnings warnings, Func<TermPoint, double>? shown = null)
    {
        shown ??= point => point.Value;
        List<Quote> flagged = [];
        foreach (var (point, one, other) in spikes)
        {
            flagged.Add(point.Quote);
            warnings.Add(
                WarningCode.Outlier,
                point.Quote,
                $"{InstrumentKey.Of(point.Quote)} is far out of line: its {measure} is {shown(point):0.00#%}, "
                + $"and its neighbours' are {shown(one):0.00#%} and {shown(other):0.00#%}.");
        }
        return flagged;
    }

    /// <summary>The points, of those in order of maturity, that are too far outside their neighbours' range.</summary>
    public IEnumerable<Spike> Spikes(IReadOnlyList<TermPoint> points)
    {
        for (var i = 0; i < points.Count && points.Count >= MinPoints; i++)
        {
            var isFirst = i == 0;
            var isLast = i == points.Count - 1;
            var point = points[i];
            var one = points[isFirst ? 1 : i - 1];
            var other = points[isFirst ? 2 : isLast ? i - 2 : i + 1];
            var nearer = Math.Clamp(point.Value, Math.Min(one.Value, other.Value), Math.Max(one.Value, other.Value));
            var usualGap = point.Allowance * (Absolute + Relative * Math.Abs(nearer));
            var allowed = Math.Max(usualGap, Math.Abs(one.Value - other.Value));
            if (Math.Abs(point.Value - nearer) > allowed * (isFirst || isLast ? EndAllowance : 1))
                yield return new(point, one, other);
        }
    }
}

/// <summary>A point that is out of line, and the two that it was compared with.</summary>
internal sealed record Spike(TermPoint Point, TermPoint One, TermPoint Other);
