using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

/// <summary>The price of a touch that is watched continuously and paid at expiry. It has one barrier, or two.</summary>
/// <param name="Time">When it was seen.</param>
/// <param name="Pair">The pair.</param>
/// <param name="Tenor">The time to expiry.</param>
/// <param name="Product">Whether it pays for a touch or for none.</param>
/// <param name="Price">A share of the payout, in the payout's currency: 0.245 is 24.5%.</param>
public sealed record FxTouchQuote(
    DateTimeOffset Time, CurrencyPair Pair, Tenor Tenor, TouchProduct Product, double Price)
    : FxQuote(Time, Pair), ITiedToSpot
{
    /// <summary>A desk quotes a ladder of barriers within this time, so an older rung has been given up.</summary>
    internal static readonly TimeSpan LadderTime = TimeSpan.FromMinutes(15);

    /// <summary>The barrier below spot.</summary>
    public double? Lower { get; init; }

    /// <summary>The barrier above spot.</summary>
    public double? Upper { get; init; }

    /// <summary>Either of the pair's currencies; null for the domestic one.</summary>
    public Currency? PayoutCurrency { get; init; }

    /// <summary>The expiry date, where it is not the tenor's.</summary>
    public DateOnly? Expiry { get; init; }

    /// <summary>The spot that the price was quoted at; null for the market's.</summary>
    public double? Spot { get; init; }

    internal TouchTerms Terms => new(Product, Lower, Upper, PayoutCurrency ?? Pair.Domestic);

    Quote ITiedToSpot.TiedTo(double? spot) => this with { Spot = spot };

    internal override T Accept<T>(IQuoteVisitor<T> visitor) => visitor.Visit(this);

    /// <summary>Whether this is a later quote of the same tenor, with barriers on the same sides of spot.</summary>
    internal bool Restrikes(FxTouchQuote earlier) =>
        Tenor == earlier.Tenor
        && Lower.HasValue == earlier.Lower.HasValue
        && Upper.HasValue == earlier.Upper.HasValue
        && Time - earlier.Time > LadderTime;
}

/// <summary>What a quoted touch pays for.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<TouchProduct>))]
public enum TouchProduct
{
    /// <summary>It pays if no barrier was touched.</summary>
    NoTouch,

    /// <summary>It pays if a barrier was touched.</summary>
    OneTouch,
}
