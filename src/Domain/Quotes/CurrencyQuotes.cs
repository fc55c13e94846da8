using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

/// <summary>A point of a discount curve.</summary>
/// <param name="Time">When it was seen.</param>
/// <param name="Currency">The currency.</param>
/// <param name="Tenor">The instrument's length.</param>
/// <param name="Rate">The rate a year, as a decimal.</param>
public abstract record RateQuote(DateTimeOffset Time, Currency Currency, Tenor Tenor, double Rate)
    : CurrencyQuote(Time, Currency, Tenor);

/// <summary>A simply compounded rate.</summary>
/// <inheritdoc cref="RateQuote" path="/param"/>
public sealed record DepositQuote(DateTimeOffset Time, Currency Currency, Tenor Tenor, double Rate)
    : RateQuote(Time, Currency, Tenor, Rate)
{
    internal override T Accept<T>(IQuoteVisitor<T> visitor) => visitor.Visit(this);
}

/// <summary>A par swap rate.</summary>
/// <inheritdoc cref="RateQuote" path="/param"/>
public sealed record SwapQuote(DateTimeOffset Time, Currency Currency, Tenor Tenor, double Rate)
    : RateQuote(Time, Currency, Tenor, Rate)
{
    internal override T Accept<T>(IQuoteVisitor<T> visitor) => visitor.Visit(this);
}

/// <summary>A continuously compounded Act/365 rate.</summary>
/// <inheritdoc cref="RateQuote" path="/param"/>
public sealed record ZeroQuote(DateTimeOffset Time, Currency Currency, Tenor Tenor, double Rate)
    : RateQuote(Time, Currency, Tenor, Rate)
{
    internal override T Accept<T>(IQuoteVisitor<T> visitor) => visitor.Visit(this);
}

/// <summary>A flat cap vol.</summary>
/// <param name="Time">When it was seen.</param>
/// <param name="Currency">The currency.</param>
/// <param name="Tenor">The cap's length.</param>
/// <param name="VolType">The model that the vol is quoted in.</param>
/// <param name="Vol">The vol, as a decimal: a normal vol of 80 bp is 0.008.</param>
/// <param name="Strike">The strike rate; null at the money.</param>
/// <param name="Shift">What a shifted Black vol adds to the forward and the strike.</param>
public sealed record CapQuote(
    DateTimeOffset Time, Currency Currency, Tenor Tenor, CapVolType VolType, double Vol,
    double? Strike = null, double? Shift = null) : CurrencyQuote(Time, Currency, Tenor)
{
    internal override T Accept<T>(IQuoteVisitor<T> visitor) => visitor.Visit(this);
}

/// <summary>The model that a cap's vol is quoted in.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<CapVolType>))]
public enum CapVolType
{
    /// <summary>Bachelier's: the rate is normal.</summary>
    Normal,

    /// <summary>Black's: the rate is lognormal.</summary>
    Black,

    /// <summary>The rate plus a shift is lognormal.</summary>
    ShiftedBlack,
}
