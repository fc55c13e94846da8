using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Files.Ore;

/// <summary>Picks one discount curve from the several that an ORE file has for a currency.</summary>
internal sealed class OreCurves(Currency currency, List<OreLine> lines)
{
    public const int MaxYears = 30;

    private readonly List<Point> points = [.. lines.Select(DepositOrSwap).OfType<Point>()];
    private readonly List<Point> zeros = [.. lines.Select(ZeroRate).OfType<Point>()];

    public Currency Currency => currency;

    public List<OreLine> Lines => lines;

    public bool HasRates => points.Count + zeros.Count > 0;

    public bool HasLongOvernightCurve => points.Exists(point => point is { Period: "1D", Term.ApproximateYears: > 1 });

    /// <summary>The curve of the wanted kind, or of the other if there is none, and its description.</summary>
    public (List<(RateQuote Quote, OreLine Line)> Rates, string Note) Choose(bool overnight)
    {
        var period = points.Where(point => point.Period is not null).CountBy(point => point.Period!)
            .OrderByDescending(kind => kind.Key == "1D" == overnight).ThenByDescending(kind => kind.Value)
            .ThenBy(kind => kind.Key, StringComparer.Ordinal).Select(kind => kind.Key).FirstOrDefault();
        if (period is null && zeros.Count > 0)
        {
            var (curve, name) = OfOneIndex(zeros);
            RateQuote Zero(Point point) => new ZeroQuote(point.Line.Time, currency, point.Term, point.Line.Value);
            return ([.. curve.Select(point => (Zero(point), point.Line))],
                $"{curve.Count} zero rates of {UserText.Quote(name)}");
        }
        var (chosen, index) = OfOneIndex(points.Where(point => point.Period is null
            ? period != "1D" || point.Term == Tenor.Overnight
            : point.Period == period
                && (point.Term.ApproximateYears <= 1 || double.IsInteger(point.Term.ApproximateYears))));
        var kind = period switch
        {
            null => "deposits",
            "1D" => "the overnight-indexed curve",
            _ => $"deposits and swaps against {period}",
        };
        return ([.. chosen.Select(point => (QuoteOf(point), point.Line))],
            $"{chosen.Count} points of {kind}{(index is null ? "" : $" {UserText.Quote(index)}")}");
    }

    /// <summary>
    /// Keys are <c>MM/RATE/ccy[/index]/start/term</c> and <c>IR_SWAP/RATE/ccy[/index]/start/period/term</c>.
    /// </summary>
    private static Point? DepositOrSwap(OreLine line) => line.Key switch
    {
        ["MM", "RATE", _, .. var index, "0D", "1D"] => Point.Of(line, index, "0D", null, "ON"),
        ["MM", "RATE", _, .. var index, var start, not "1D" and var term] => Point.Of(line, index, start, null, term),
        ["IR_SWAP", "RATE", _, .. var index, var start, var period, var term] =>
            Point.Of(line, index, start, period, term),
        _ => null,
    };

    private static Point? ZeroRate(OreLine line) =>
        line.Key is ["ZERO", "RATE", _, var curve, "A365" or "A365F" or "ACT365", var term]
            ? Point.Of(line, [curve], "0D", null, term)
            : null;

    /// <summary>The index with the most points, with its gaps filled by the points that name no index.</summary>
    private static (List<Point> Points, string? Index) OfOneIndex(IEnumerable<Point> candidates)
    {
        var all = candidates.ToList();
        var index = all.Where(point => point.Index is not null).CountBy(point => point.Index!)
            .OrderByDescending(named => named.Value).ThenBy(named => named.Key, StringComparer.Ordinal)
            .Select(named => named.Key).FirstOrDefault();
        var chosen = all.Where(point => point.Index is null || point.Index == index).Reverse()
            .OrderBy(point => point.Term.ApproximateYears).ThenBy(point => point.Index is null)
            .DistinctBy(point => point.Term);
        return ([.. chosen], index);
    }

    /// <summary>
    /// An overnight-indexed swap of a year or less has one payment, so its rate is simply compounded.
    /// </summary>
    private RateQuote QuoteOf(Point point) =>
        point.Period is null || point is { Period: "1D", Term.ApproximateYears: <= 1 }
        ? new DepositQuote(point.Line.Time, currency, point.Term, point.Line.Value)
        : new SwapQuote(point.Line.Time, currency, point.Term, point.Line.Value);

    /// <summary>
    /// A rate that starts at spot. The period is that of a swap's floating leg, and null for any other rate.
    /// </summary>
    private sealed record Point(OreLine Line, string? Index, string? Period, Tenor Term)
    {
        public static Point? Of(OreLine line, string[] index, string start, string? period, string term) =>
            start is "0D" or "1D" or "2D" or "3D" && OreLine.TenorOf(term) is { ApproximateYears: <= MaxYears } tenor
            && (period is null || OreLine.TenorOf(period) is not null)
                ? new(line, index.FirstOrDefault(), period, tenor)
                : null;
    }
}
