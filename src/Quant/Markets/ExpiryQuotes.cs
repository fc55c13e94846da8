using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Quant.Markets;

/// <summary>The vol quotes of one expiry date, at most one a pillar.</summary>
internal sealed record ExpiryQuotes(DateOnly Expiry, DateOnly Delivery, List<FxVolQuote> Quotes)
{
    /// <summary>Two tenors can fall on one date, and then the smile takes the name of the quote nearest the money.</summary>
    public Tenor Tenor => Quotes[0].Tenor;
}
