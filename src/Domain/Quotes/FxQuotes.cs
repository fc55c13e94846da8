using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

/// <summary>The spot exchange rate.</summary>
/// <param name="Time">When it was seen.</param>
/// <param name="Pair">The pair.</param>
/// <param name="Rate">Domestic units for one foreign unit.</param>
public sealed record FxSpotQuote(DateTimeOffset Time, CurrencyPair Pair, double Rate) : FxQuote(Time, Pair)
{
    internal override T Accept<T>(IQuoteVisitor<T> visitor) => visitor.Visit(this);
}

/// <summary>Forward points.</summary>
/// <param name="Time">When they were seen.</param>
/// <param name="Pair">The pair.</param>
/// <param name="Tenor">The time from the spot date to delivery.</param>
/// <param name="Points">The forward less the spot, in pips.</param>
public sealed record FxForwardQuote(DateTimeOffset Time, CurrencyPair Pair, Tenor Tenor, double Points)
    : FxQuote(Time, Pair), ITiedToSpot
{
    /// <summary>The spot that the points were quoted against; null for the market's.</summary>
    public double? Spot { get; init; }

    Quote ITiedToSpot.TiedTo(double? spot) => this with { Spot = spot };

    internal override T Accept<T>(IQuoteVisitor<T> visitor) => visitor.Visit(this);
}

/// <summary>A vol, risk reversal or butterfly.</summary>
/// <param name="Time">When it was seen.</param>
/// <param name="Pair">The pair.</param>
/// <param name="Tenor">The time to expiry.</param>
/// <param name="Pillar">The point of the smile.</param>
/// <param name="Vol">The vol, as a decimal: 0.085 is 8.5%.</param>
/// <param name="Expiry">The expiry date, where it is not the tenor's.</param>
public sealed record FxVolQuote(
    DateTimeOffset Time, CurrencyPair Pair, Tenor Tenor, Pillar Pillar, double Vol, DateOnly? Expiry = null)
    : FxQuote(Time, Pair)
{
    internal override T Accept<T>(IQuoteVisitor<T> visitor) => visitor.Visit(this);
}
