using System.Collections.Immutable;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Smiles;

/// <summary>Reads one expiry's ATM, calls, puts, risk reversals and butterflies as options and strangles.</summary>
internal static class SmileQuotes
{
    public const int MaxDeltas = 9;

    // The deltas that brokers quote are multiples of this.
    private const int UsualDeltaStep = 5;

    /// <summary>There must be at most one quote a pillar.</summary>
    public static ImmutableArray<SmileQuote> Of(
        List<FxVolQuote> quotes, ButterflyKind butterflies, MarketWarnings warnings)
    {
        var smile = ImmutableArray.CreateBuilder<SmileQuote>();
        var atm = Find(quotes, Pillar.Atm);
        if (atm is not null)
            smile.Add(new(Pillar.Atm, atm.Vol));
        foreach (var delta in Deltas(quotes, warnings))
        {
            FxVolQuote? At(PillarKind kind) => Find(quotes, new(kind, delta));
            var put = At(PillarKind.Put);
            var call = At(PillarKind.Call);
            var reversal = At(PillarKind.RiskReversal);
            var fly = At(PillarKind.Butterfly);
            var missing = atm is null ? "ATM" : reversal is null ? $"{delta}RR" : fly is null ? $"{delta}BF" : null;
            if (missing is null && (put is null || call is null || Latest(reversal!, fly!) > Latest(put, call)))
            {
                smile.AddRange(FromSpreads(delta, atm!.Vol + fly!.Vol, reversal!.Vol, butterflies));
                Drop(put, call, new(WarningCode.DuplicateQuote, $"{delta}RR and {delta}BF give the same options"));
                continue;
            }
            foreach (var option in (ReadOnlySpan<FxVolQuote?>)[put, call])
            {
                if (option is not null)
                    smile.Add(new(option.Pillar, option.Vol));
            }
            Defect unused = missing is null
                ? new(WarningCode.DuplicateQuote, $"{delta}C and {delta}P give the same options")
                : new(WarningCode.IncompleteSmile, $"it gives no vol without that expiry's {missing}");
            Drop(reversal, fly, unused);
        }
        return smile.DrainToImmutable();

        void Drop(Quote? one, Quote? other, Defect defect)
        {
            if (one is not null || other is not null)
                warnings.Drop(defect.Code, [.. new[] { one, other }.OfType<Quote>()], defect.Reason);
        }
    }

    private static SmileQuote[] FromSpreads(int delta, double vol, double riskReversal, ButterflyKind butterflies) =>
        butterflies == ButterflyKind.Broker
            ? [new(new(PillarKind.Butterfly, delta), vol, riskReversal, RestsOnAtm: true)]
            :
            [
                new(new(PillarKind.Put, delta), vol - 0.5 * riskReversal, RestsOnAtm: true),
                new(new(PillarKind.Call, delta), vol + 0.5 * riskReversal, RestsOnAtm: true),
            ];

    /// <summary>From the money outwards. Past the limit, multiples of five are preferred.</summary>
    private static List<int> Deltas(List<FxVolQuote> quotes, MarketWarnings warnings)
    {
        List<int> deltas = [];
        foreach (var quote in quotes)
        {
            if (quote.Pillar.Delta > 0 && !deltas.Contains(quote.Pillar.Delta))
                deltas.Add(quote.Pillar.Delta);
        }
        if (deltas.Count > MaxDeltas)
        {
            deltas = [.. deltas.OrderBy(delta => delta % UsualDeltaStep != 0).ThenBy(delta => delta).Take(MaxDeltas)];
            warnings.Drop(
                WarningCode.TooManyQuotes,
                quotes.FindAll(quote => quote.Pillar.Delta > 0 && !deltas.Contains(quote.Pillar.Delta)),
                $"an expiry may have {MaxDeltas} deltas at most");
        }
        deltas.Sort((a, b) => b - a);
        return deltas;
    }

    private static FxVolQuote? Find(List<FxVolQuote> quotes, Pillar pillar)
    {
        foreach (var quote in quotes)
        {
            if (quote.Pillar == pillar)
                return quote;
        }
        return null;
    }

    private static DateTimeOffset Latest(Quote one, Quote other) => one.Time > other.Time ? one.Time : other.Time;
}
