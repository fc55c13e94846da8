using LsvStream.Domain.Quotes;

namespace LsvStream.Quant.Markets;

/// <summary>A quote and the figure by which it is compared with its neighbours. The allowance scales the gap allowed.</summary>
internal sealed record TermPoint(Quote Quote, double Value, double Allowance = 1);

/// <summary>Finds spikes in a term structure. A step or a steep slope is not one, and nothing is dropped.</summary>
/// <param name="Absolute">The gap that is always allowed.</param>
/// <param name="Relative">The further gap allowed, as a share of the nearer neighbour's size.</param>
internal sealed record OutlierRule(double Absolute, double Relative)
{
    // An end has one neighbour, and term structures are often steep there.
    private const double EndAllowance = 4;

    /// <summary>The points are in order of maturity. <paramref name="shown"/> is the figure to print, if not the value.</summary>
    /// <returns>The quotes that were flagged.</returns>
    public List<Quote> Flag(IReadOnlyList<TermPoint> points, string measure, MarketWarnings warnings, Func<TermPoint, double>? shown = null)
    {
        shown ??= point => point.Value;
        List<Quote> flagged = [];
        for (var i = 0; i < points.Count && points.Count >= 3; i++)
        {
            var (one, other) = i == 0 ? (1, 2) : i == points.Count - 1 ? (i - 1, i - 2) : (i - 1, i + 1);
            var (value, a, b) = (points[i].Value, points[one].Value, points[other].Value);
            var nearer = Math.Clamp(value, Math.Min(a, b), Math.Max(a, b));
            var allowed = Math.Max(points[i].Allowance * (Absolute + Relative * Math.Abs(nearer)), Math.Abs(a - b));
            if (Math.Abs(value - nearer) > allowed * (i == 0 || i == points.Count - 1 ? EndAllowance : 1))
            {
                flagged.Add(points[i].Quote);
                warnings.Add(
                    WarningCode.Outlier,
                    $"{InstrumentKey.Of(points[i].Quote)} is far out of line: its {measure} is {shown(points[i]):0.00#%}, "
                    + $"and its neighbours' are {shown(points[one]):0.00#%} and {shown(points[other]):0.00#%}.");
            }
        }
        return flagged;
    }
}
