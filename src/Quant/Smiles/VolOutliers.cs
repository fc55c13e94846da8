using LsvStream.Domain.Quotes;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Smiles;

/// <summary>Flags the vol quotes that are far out of line with the same pillar at the neighbouring expiries.</summary>
internal static class VolOutliers
{
    private static readonly OutlierRule Vols = new(Absolute: 0, Relative: 0.12);

    // Spreads are measured in units of their own expiry's ATM vol.
    private static readonly OutlierRule RiskReversals = new(Absolute: 0.04, Relative: 0.3);
    private static readonly OutlierRule Wings = new(Absolute: 0.025, Relative: 0.3);

    public static void Flag(IReadOnlyList<ExpiryQuotes> expiries, MarketWarnings warnings)
    {
        Dictionary<Pillar, List<TermPoint>> series = [];
        foreach (var expiry in expiries)
        {
            if (expiry.Quotes.Find(quote => quote.Pillar == Pillar.Atm) is not { Vol: > 0 and var atm })
                continue;
            foreach (var quote in expiry.Quotes)
            {
                if (!series.TryGetValue(quote.Pillar, out var points))
                    series[quote.Pillar] = points = new(expiries.Count);
                points.Add(new(quote, quote.Pillar.Kind switch
                {
                    PillarKind.Atm => atm,
                    PillarKind.Call or PillarKind.Put => quote.Vol / atm - 1,
                    _ => quote.Vol / atm,
                }));
            }
        }
        foreach (var (pillar, points) in series.OrderBy(entry => 100 * (int)entry.Key.Kind - entry.Key.Delta))
        {
            var rule = pillar.Kind switch { PillarKind.Atm => Vols, PillarKind.RiskReversal => RiskReversals, _ => Wings };
            rule.Flag(points, "vol", warnings, shown: point => ((FxVolQuote)point.Quote).Vol);
        }
    }
}
