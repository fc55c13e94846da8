using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Doubts;

/// <summary>
/// Gives the dates that rest on a quote: those between the quotes on either side of it. Every tenor is dated as an
/// option's expiry, so that a 1Y option rests on the 1Y quotes alone.
/// </summary>
internal sealed class QuoteSpans(ResolvedMarket market, ImmutableArray<Quote> quotes, FxCalendar calendar)
{
    /// <summary>Before this, the vol of rates adds nothing that a mark would show.</summary>
    private static readonly Tenor FirstOfCaps = new(6, TenorUnit.Month);

    private readonly Dictionary<Tenor, DateOnly> expiries = [];

    /// <summary>An instrument without a tenor stands for its whole series.</summary>
    public DateSpan Of(InstrumentKey key)
    {
        var earliest = key.Type == QuoteType.Cap ? Expiry(FirstOfCaps) : (DateOnly?)null;
        if (key.Tenor == default)
            return new(earliest);
        var date = key.Type == QuoteType.FxVol ? VolExpiry(key.Tenor) : Expiry(key.Tenor);
        var others = key.Type == QuoteType.FxVol
            ? market.Smiles.Select(smile => smile.Expiry).ToList()
            : [.. quotes.Select(InstrumentKey.Of).Where(key.SharesSeries).Select(other => Expiry(other.Tenor))];
        var after = others.Where(other => other < date).Max(other => (DateOnly?)other);
        var before = others.Where(other => other > date).Min(other => (DateOnly?)other);

        // A swap's coupons are in every longer swap, and a cap's caplets in every longer cap.
        return new(after ?? earliest, key.Type is QuoteType.Swap or QuoteType.Cap ? null : before);
    }

    private DateOnly VolExpiry(Tenor tenor) =>
        quotes.OfType<FxVolQuote>().FirstOrDefault(vol => vol.Tenor == tenor && vol.Expiry is not null)?.Expiry
        ?? Expiry(tenor);

    private DateOnly Expiry(Tenor tenor)
    {
        if (!expiries.TryGetValue(tenor, out var expiry))
        {
            expiry = calendar.Option(market.ValuationDate, tenor).Expiry;
            expiries[tenor] = expiry;
        }
        return expiry;
    }
}
