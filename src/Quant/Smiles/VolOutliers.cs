using LsvStream.Domain.Quotes;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Smiles;

/// <summary>Flags the vol quotes that are far out of line with the same pillar at the neighbouring expiries.</summary>
internal static class VolOutliers
{
    // Elections and central bank meetings put true humps in the first year.
    private const double EventAllowance = 2;

    private static readonly OutlierRule Atms = new(Absolute: 0, Relative: 0.1);

    // Spreads are measured in units of their own expiry's ATM vol.
    private static readonly OutlierRule RiskReversals = new(Absolute: 0.04, Relative: 0.3);
    private static readonly OutlierRule Wings = new(Absolute: 0.025, Relative: 0.3);

    /// <returns>The ATM quotes that were flagged. Their expiries' wings are not judged, being measured against them.</returns>
    public static List<Quote> Flag(IReadOnlyList<ExpiryQuotes> expiries, MarketWarnings warnings)
    {
        var withAtm = expiries.Select(expiry => expiry.Quotes).Where(quotes => quotes[0].Pillar == Pillar.Atm).ToList();
        var wildAtms = Atms.Flag(withAtm.ConvertAll(quotes => Level(quotes[0])), "vol", warnings);
        List<Series> wings = [];
        foreach (var quotes in withAtm.Where(quotes => !wildAtms.Contains(quotes[0])))
        {
            foreach (var wing in quotes.Skip(1))
            {
                if (wings.Find(other => other.Pillar == wing.Pillar) is not { } series)
                    wings.Add(series = new(wing.Pillar, []));
                series.Points.Add(Spread(wing, quotes[0].Vol));
            }
        }
        foreach (var (pillar, points) in wings)
        {
            var rule = pillar.Kind == PillarKind.RiskReversal ? RiskReversals : Wings;
            rule.Flag(points, "vol", warnings, shown: point => ((FxVolQuote)point.Quote).Vol);
        }
        return wildAtms;
    }

    private static TermPoint Level(FxVolQuote atm) => new(atm, atm.Vol, atm.Tenor.ApproximateYears < 1 ? EventAllowance : 1);

    private static TermPoint Spread(FxVolQuote wing, double atm)
    {
        // Spreads grow with distance from the money: those at 10 delta are about twice those at 25.
        var allowance = Math.Max(1, 1 + (25 - wing.Pillar.Delta) / 15.0);
        return new(wing, wing.Vol / atm - (wing.Pillar.Kind is PillarKind.Call or PillarKind.Put ? 1 : 0), allowance);
    }

    private sealed record Series(Pillar Pillar, List<TermPoint> Points);
}
