using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

/// <summary>One market observation. Rates and vols are decimals: 0.05 is 5%.</summary>
/// <param name="Time">When it was seen. The latest time of a market sets its valuation date.</param>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(DepositQuote), "deposit")]
[JsonDerivedType(typeof(SwapQuote), "swap")]
[JsonDerivedType(typeof(ZeroQuote), "zero")]
[JsonDerivedType(typeof(CapQuote), "cap")]
[JsonDerivedType(typeof(FxSpotQuote), "fxSpot")]
[JsonDerivedType(typeof(FxForwardQuote), "fxForward")]
[JsonDerivedType(typeof(FxVolQuote), "fxVol")]
[JsonDerivedType(typeof(FxTouchQuote), "fxTouch")]
public abstract record Quote(DateTimeOffset Time)
{
    internal abstract T Accept<T>(IQuoteVisitor<T> visitor);
}

/// <summary>A quote that belongs to one currency, and so to every pair that has it.</summary>
/// <param name="Time">When it was seen.</param>
/// <param name="Currency">The currency.</param>
/// <param name="Tenor">The instrument's length.</param>
public abstract record CurrencyQuote(DateTimeOffset Time, Currency Currency, Tenor Tenor) : Quote(Time);

/// <summary>A quote that belongs to one pair.</summary>
/// <param name="Time">When it was seen.</param>
/// <param name="Pair">The pair.</param>
public abstract record FxQuote(DateTimeOffset Time, CurrencyPair Pair) : Quote(Time);
