using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Quant.Markets;

/// <summary>One expiry's vol quotes: one a pillar, ATM first, then each kind from the money outwards.</summary>
internal sealed record ExpiryQuotes(DateOnly Expiry, DateOnly Delivery, List<FxVolQuote> Quotes)
{
    /// <summary>Two tenors can fall on one date, and then the smile takes the name of its first quote.</summary>
    public Tenor Tenor => Quotes[0].Tenor;

    public void Add(FxVolQuote quote, MarketWarnings warnings)
    {
        static bool Precedes(Pillar one, Pillar other) =>
            one.Kind == other.Kind ? one.Delta > other.Delta : one.Kind < other.Kind;

        var place = 0;
        while (place < Quotes.Count && Precedes(Quotes[place].Pillar, quote.Pillar))
            place++;
        if (place == Quotes.Count || Quotes[place].Pillar != quote.Pillar)
            Quotes.Insert(place, quote);
        else if (warnings.KeepsSecond(Quotes[place], quote, "expiry date"))
            Quotes[place] = quote;
    }
}
