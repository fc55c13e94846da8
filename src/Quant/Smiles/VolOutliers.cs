using LsvStream.Domain.Quotes;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Smiles;

/// <summary>Flags the vol quotes that are far out of line with the same pillar at the neighbouring expiries.</summary>
internal static class VolOutliers
{
    // Elections and central bank meetings put true humps in the first year, whether or not they are given weights.
    private const double EventAllowance = 2;

    // Spreads grow with distance from the money: those at 10 delta are about twice those at 25.
    private const int NearDelta = 25;
    private const double DeltasToDouble = 15;

    private static readonly OutlierRule Atms = new(Absolute: 0, Relative: 0.1);

    // Spreads are measured in units of their own expiry's ATM vol.
    private static readonly OutlierRule RiskReversals = new(Absolute: 0.04, Relative: 0.3);
    private static readonly OutlierRule Wings = new(Absolute: 0.025, Relative: 0.3);

    /// <param name="expiries">In order.</param>
    /// <param name="weightedShare">The weighted days to an expiry, as a share of its calendar days.</param>
    /// <param name="warnings">Takes a warning for each outlier.</param>
    /// <returns>The ATM quotes that were flagged. Their wings are not judged, being measured against them.</returns>
    public static List<Quote> Flag(
        List<ExpiryQuotes> expiries, Func<DateOnly, double> weightedShare, MarketWarnings warnings)
    {
        var withAtm = expiries.FindAll(expiry => expiry.Quotes[0].Pillar == Pillar.Atm);

        // A hump that weekends or events account for is gone from the vol per weighted day.
        var asQuoted = withAtm.ConvertAll(expiry => Level(expiry.Quotes[0], share: 1));
        bool IsUnexplained(Spike spike) =>
            Atms.Spikes(withAtm.ConvertAll(expiry => Level(expiry.Quotes[0], weightedShare(expiry.Expiry))))
                .Any(weighted => weighted.Point.Quote == spike.Point.Quote);
        var wildAtms = OutlierRule.Report(Atms.Spikes(asQuoted).Where(IsUnexplained), "vol", warnings);

        List<Series> wings = [];
        foreach (var quotes in withAtm.Select(expiry => expiry.Quotes).Where(quotes => !wildAtms.Contains(quotes[0])))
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
            OutlierRule.Report(rule.Spikes(points), "vol", warnings, shown: point => ((FxVolQuote)point.Quote).Vol);
        }
        return wildAtms;
    }

    /// <summary>An expiry whose days all weigh nothing has no vol per weighted day, and keeps its own.</summary>
    private static TermPoint Level(FxVolQuote atm, double share) =>
        new(atm, share > 0 ? atm.Vol / Math.Sqrt(share) : atm.Vol, atm.Tenor.ApproximateYears < 1 ? EventAllowance : 1);

    private static TermPoint Spread(FxVolQuote wing, double atm)
    {
        var allowance = Math.Max(1, 1 + (NearDelta - wing.Pillar.Delta) / DeltasToDouble);
        var isOutright = wing.Pillar.Kind is PillarKind.Call or PillarKind.Put;
        return new(wing, wing.Vol / atm - (isOutright ? 1 : 0), allowance);
    }

    private sealed record Series(Pillar Pillar, List<TermPoint> Points);
}
