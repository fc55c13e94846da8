using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

/// <summary>One market observation. Rates and vols are decimals.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(DepositQuote), "deposit")]
[JsonDerivedType(typeof(SwapQuote), "swap")]
[JsonDerivedType(typeof(ZeroQuote), "zero")]
[JsonDerivedType(typeof(CapQuote), "cap")]
[JsonDerivedType(typeof(FxSpotQuote), "fxSpot")]
[JsonDerivedType(typeof(FxForwardQuote), "fxForward")]
[JsonDerivedType(typeof(FxVolQuote), "fxVol")]
internal abstract record Quote(DateTimeOffset Time);

/// <summary>A quote that belongs to one currency, and so to every pair that has it.</summary>
internal abstract record CurrencyQuote(DateTimeOffset Time, Currency Currency, Tenor Tenor) : Quote(Time);

/// <summary>A point of a discount curve.</summary>
internal abstract record RateQuote(DateTimeOffset Time, Currency Currency, Tenor Tenor, double Rate)
    : CurrencyQuote(Time, Currency, Tenor);

/// <summary>A simply compounded rate.</summary>
internal sealed record DepositQuote(DateTimeOffset Time, Currency Currency, Tenor Tenor, double Rate)
    : RateQuote(Time, Currency, Tenor, Rate);

/// <summary>A par swap rate.</summary>
internal sealed record SwapQuote(DateTimeOffset Time, Currency Currency, Tenor Tenor, double Rate)
    : RateQuote(Time, Currency, Tenor, Rate);

/// <summary>A continuously compounded Act/365 rate.</summary>
internal sealed record ZeroQuote(DateTimeOffset Time, Currency Currency, Tenor Tenor, double Rate)
    : RateQuote(Time, Currency, Tenor, Rate);

/// <summary>A flat cap vol, at the money unless it has a strike.</summary>
internal sealed record CapQuote(
    DateTimeOffset Time, Currency Currency, Tenor Tenor, CapVolType VolType, double Vol,
    double? Strike = null, double? Shift = null) : CurrencyQuote(Time, Currency, Tenor);

/// <summary>A quote that belongs to one pair.</summary>
internal abstract record FxQuote(DateTimeOffset Time, CurrencyPair Pair) : Quote(Time);

internal sealed record FxSpotQuote(DateTimeOffset Time, CurrencyPair Pair, double Rate) : FxQuote(Time, Pair);

/// <summary>The forward less the spot, in pips.</summary>
internal sealed record FxForwardQuote(DateTimeOffset Time, CurrencyPair Pair, Tenor Tenor, double Points)
    : FxQuote(Time, Pair);

/// <summary>A vol, risk reversal or butterfly. Its own expiry date, when given, overrides the tenor's.</summary>
internal sealed record FxVolQuote(DateTimeOffset Time, CurrencyPair Pair, Tenor Tenor, Pillar Pillar, double Vol, DateOnly? Expiry = null)
    : FxQuote(Time, Pair);

[JsonConverter(typeof(CamelCaseEnumConverter<CapVolType>))]
internal enum CapVolType
{
    Normal,
    Black,
    ShiftedBlack,
}
