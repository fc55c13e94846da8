using LsvStream.Domain.Quotes;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Smiles;

/// <summary>Gives each of an expiry's quotes its strike and vol.</summary>
internal static class SmileStrikes
{
    // In standard deviations. Two options any closer are one option to a local vol.
    private const double MinStrikeGap = 0.02;

    /// <summary>The points in strike order, unless there is a defect.</summary>
    public static Defect? Solve(IReadOnlyList<SmileQuote> quotes, DeltaConvention convention, out SmilePoint[] points)
    {
        List<SmilePoint> outrights = new(quotes.Count);
        List<SmileQuote> strangles = [];
        points = [];
        foreach (var quote in quotes)
        {
            if (quote.IsStrangle)
                strangles.Add(quote);
            else if (Place(quote.Pillar, quote.Vol, convention, out var point) is { } defect)
                return defect;
            else
                outrights.Add(point);
        }
        if (strangles.Count > 0)
            return new BrokerStrangles(outrights, strangles, convention).Solve(out points);
        points = [.. outrights];
        return Sort(points, convention);
    }

    public static Defect? Place(Pillar pillar, double vol, DeltaConvention convention, out SmilePoint point)
    {
        point = default;
        if (!(vol > 0))
            return new(WarningCode.NegativeVol, $"the {pillar} vol comes to {vol:0.00%}");
        var moneyness = pillar.Kind == PillarKind.Atm
            ? convention.AtmMoneyness(vol)
            : convention.Moneyness(pillar.Kind == PillarKind.Call ? 1 : -1, pillar.Delta, vol);
        point = new(pillar, moneyness, vol);
        return double.IsFinite(moneyness)
            ? null
            : new(WarningCode.NoStrike, $"no strike has the {pillar} delta at a vol of {vol:0.00%}");
    }

    public static Defect? Sort(SmilePoint[] points, DeltaConvention convention)
    {
        points.AsSpan().Sort((a, b) => a.Moneyness.CompareTo(b.Moneyness));
        for (var i = 1; i < points.Length; i++)
        {
            var lower = points[i - 1];
            var upper = points[i];
            if (upper.Moneyness - lower.Moneyness < MinStrikeGap * convention.Deviation(upper.Vol))
                return new(WarningCode.SameStrike, $"{lower.Pillar} and {upper.Pillar} have all but the same strike");
        }
        return null;
    }
}
