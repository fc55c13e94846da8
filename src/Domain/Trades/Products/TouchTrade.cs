using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>Pays the notional, or nothing, by whether a barrier was touched.</summary>
public abstract record TouchTrade : BarrierTrade
{
    private protected TouchTrade()
    {
    }

    /// <summary>The currency of the notional and of the mark: either of the pair's. Default domestic.</summary>
    public Currency? PayoutCurrency { get; init; }

    internal override Currency ValueCurrency => PayoutCurrency ?? NotionalCurrency ?? Pair.Domestic;

    private protected override Currency UnitCurrency => ValueCurrency;

    internal override string? Problem() => base.Problem() ?? TradeRules.Payout(this, PayoutCurrency);
}

/// <summary>Pays the notional if a barrier was touched.</summary>
public sealed record OneTouchTrade : TouchTrade
{
    internal override T Match<T>(IProductCases<T> cases) => cases.Of(this);
}

/// <summary>Pays the notional at expiry if no barrier was touched.</summary>
public sealed record NoTouchTrade : TouchTrade
{
    private protected override bool PaysForTouch => false;

    internal override T Match<T>(IProductCases<T> cases) => cases.Of(this);
}

[JsonDerivedType(typeof(OneTouchTrade), "oneTouch")]
[JsonDerivedType(typeof(NoTouchTrade), "noTouch")]
public abstract partial record Trade;

internal partial interface IProductCases<out T>
{
    T Of(OneTouchTrade trade);

    T Of(NoTouchTrade trade);
}
