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

    public static void Flag(IReadOnlyList<ExpiryQuotes> expiries, MarketWarnings warnings)
    {
        SortedList<int, List<TermPoint>> byPillar = [];
        foreach (var expiry in expiries)
        {
            if (expiry.Quotes[0] is not { Pillar.Kind: PillarKind.Atm, Vol: > 0 and var atm })
                continue;
            foreach (var quote in expiry.Quotes)
            {
                if (!byPillar.TryGetValue(ExpiryQuotes.Rank(quote.Pillar), out var points))
                    byPillar[ExpiryQuotes.Rank(quote.Pillar)] = points = new(expiries.Count);
                points.Add(Measure(quote, atm));
            }
        }
        foreach (var points in byPillar.Values)
        {
            var kind = ((FxVolQuote)points[0].Quote).Pillar.Kind;
            var rule = kind switch { PillarKind.Atm => Atms, PillarKind.RiskReversal => RiskReversals, _ => Wings };
            rule.Flag(points, "vol", warnings, shown: point => ((FxVolQuote)point.Quote).Vol);
        }
    }

    private static TermPoint Measure(FxVolQuote quote, double atm)
    {
        if (quote.Pillar.Kind == PillarKind.Atm)
            return new(quote, atm, quote.Tenor.ApproximateYears < 1 ? EventAllowance : 1);

        // Spreads grow with distance from the money: those at 10 delta are about twice those at 25.
        var allowance = Math.Max(1, 1 + (25 - quote.Pillar.Delta) / 15.0);
        return new(quote, quote.Vol / atm - (quote.Pillar.Kind is PillarKind.Call or PillarKind.Put ? 1 : 0), allowance);
    }
}
