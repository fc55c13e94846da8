using System.Collections.Immutable;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>Buys a notional of the foreign currency at the strike. It needs a delivery, an expiry or both.</summary>
public sealed record ForwardTrade : Trade
{
    /// <summary>The agreed exchange rate.</summary>
    public required double Strike { get; init; }

    /// <summary>The date on which it fixes. Default: the delivery.</summary>
    public DateOnly? Expiry { get; init; }

    /// <summary>The date on which it settles. Default: the expiry's spot date.</summary>
    public DateOnly? Delivery { get; init; }

    /// <summary>What the holder does with the foreign currency. Default: as the sign of the notional says.</summary>
    public TradeSide? Side { get; init; }

    internal override ImmutableArray<DateOnly> FixingDates => [Expiry ?? Delivery ?? default];

    internal override DateOnly? OwnDelivery => Delivery;

    internal override TradeSide? LongOrShort => Side;

    private protected override Currency UnitCurrency => Pair.Foreign;

    private protected override double NotionalRate => Strike;

    internal override string? Problem() =>
        TradeRules.When(Expiry is null && Delivery is null, "it needs a date: give 'delivery', 'expiry' or both.")
        ?? TradeRules.Level("strike", Strike);

    internal override T Match<T>(IProductCases<T> cases) => cases.Of(this);
}

[JsonDerivedType(typeof(ForwardTrade), "forward")]
public abstract partial record Trade;

internal partial interface IProductCases<out T>
{
    T Of(ForwardTrade trade);
}
