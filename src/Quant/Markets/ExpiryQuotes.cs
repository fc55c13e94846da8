using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Quant.Markets;

/// <summary>The vol quotes of one expiry date: at most one a pillar, ATM first, then each kind from the money outwards.</summary>
internal sealed record ExpiryQuotes(DateOnly Expiry, DateOnly Delivery, List<FxVolQuote> Quotes)
{
    /// <summary>Two tenors can fall on one date, and then the smile takes the name of its first quote.</summary>
    public Tenor Tenor => Quotes[0].Tenor;

    public void Add(FxVolQuote quote, MarketWarnings warnings)
    {
        static int Rank(Pillar pillar) => 100 * (int)pillar.Kind - pillar.Delta;
        var place = 0;
        while (place < Quotes.Count && Rank(Quotes[place].Pillar) < Rank(quote.Pillar))
            place++;
        if (place == Quotes.Count || Quotes[place].Pillar != quote.Pillar)
            Quotes.Insert(place, quote);
        else if (warnings.KeepsSecond(Quotes[place], quote, "expiry date"))
            Quotes[place] = quote;
    }
}
