using System.Globalization;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Files.Ore;

/// <summary>
/// Picks one cap a tenor from an ORE file's strike grids. One CIR factor has no smile to fit to the rest.
/// </summary>
internal static class OreCaps
{
    public static (List<(Quote Quote, OreLine Line)> Caps, string Note) Choose(
        Currency currency, List<OreLine> lines, List<RateQuote> curve)
    {
        var shifts = lines.Where(line => line.Key is ["CAPFLOOR", "SHIFT", ..]).ToLookup(line => line.Key[^1]);
        // Normal vols come first, since they hold at any level of rates.
        var grid = lines.Select(line => Cap.Of(line, shifts)).OfType<Cap>()
            .GroupBy(cap => (cap.VolType, cap.Grid)).OrderBy(each => each.Key.VolType != CapVolType.Normal)
            .ThenByDescending(each => each.Count()).ThenBy(each => each.Key.Grid, StringComparer.Ordinal)
            .FirstOrDefault();
        if (grid is null || curve.Count == 0)
            return ([], "no caps");
        var chosen = grid.Reverse().GroupBy(cap => cap.Term).OrderBy(term => term.Key.ApproximateYears)
            .Select(term => (Caps: term, Money: RateAt(curve, term.Key)))
            .Select(term => term.Caps.MinBy(cap => cap.Strike is { } strike ? Math.Abs(strike - term.Money) : -1)!)
            .ToList();
        var strikes = chosen.TrueForAll(cap => cap.Strike is null) ? "at the money" : "at the strike nearest the money";
        return (
            [.. chosen.Select(cap => ((Quote)cap.ToQuote(currency), cap.Line))],
            $"{chosen.Count} {EnumWords<CapVolType>.Of(grid.Key.VolType)} caps "
            + $"on {UserText.Quote(grid.Key.Grid)}, {strikes}");
    }

    /// <summary>
    /// The quoted rate at the tenor, which is close enough to the cap's forward rate to pick a strike.
    /// </summary>
    private static double RateAt(List<RateQuote> curve, Tenor term)
    {
        var next = curve.FindIndex(point => point.Tenor.ApproximateYears >= term.ApproximateYears);
        if (next <= 0)
            return curve[next < 0 ? ^1 : 0].Rate;
        var left = curve[next - 1];
        var right = curve[next];
        var start = left.Tenor.ApproximateYears;
        var end = right.Tenor.ApproximateYears;
        return double.Lerp(left.Rate, right.Rate, (term.ApproximateYears - start) / (end - start));
    }

    private sealed record Cap(OreLine Line, CapVolType VolType, string Grid, Tenor Term, double? Strike, OreLine? Shift)
    {
        /// <summary>The key is <c>CAPFLOOR/volType/ccy[/index]/term/period/isAtm/isRelative/strike</c>.</summary>
        public static Cap? Of(OreLine line, ILookup<string, OreLine> shifts)
        {
            if (line.Key
                is not ["CAPFLOOR", var kind, _, .. var index, var term, var period, var atm, var relative, var level]
                || OreLine.TenorOf(term) is not { ApproximateYears: <= OreCurves.MaxYears } tenor
                || !double.TryParse(level, NumberStyles.Float, CultureInfo.InvariantCulture, out var strike)
                || !double.IsFinite(strike))
                return null;
            var atTheMoney = (atm == "1" || relative == "1") && strike == 0;
            var shift = kind == "RATE_SLNVOL" ? shifts[period].LastOrDefault() : null;
            CapVolType? volType = kind switch
            {
                "RATE_NVOL" => CapVolType.Normal,
                "RATE_LNVOL" when atTheMoney || strike > 0 => CapVolType.Black,
                "RATE_SLNVOL" when shift is not null => CapVolType.ShiftedBlack,
                _ => null,
            };
            return volType is { } type && (atTheMoney || relative == "0")
                ? new(line, type, string.Join(' ', [.. index, period]), tenor, atTheMoney ? null : strike, shift)
                : null;
        }

        public CapQuote ToQuote(Currency currency) =>
            new(Line.Time, currency, Term, VolType, Line.Value, Strike, Shift?.Value);
    }
}
