using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>A digital option that a barrier starts or ends.</summary>
public abstract record DigitalBarrierTrade : BarrierOptionTrade
{
    private protected DigitalBarrierTrade()
    {
    }

    /// <summary>The currency of the notional and of the mark: either of the pair's. Default domestic.</summary>
    public Currency? PayoutCurrency { get; init; }

    internal override Currency ValueCurrency => PayoutCurrency ?? NotionalCurrency ?? Pair.Domestic;

    private protected override Currency UnitCurrency => ValueCurrency;

    internal override string? Problem() => base.Problem() ?? TradeRules.Payout(this, PayoutCurrency);
}

/// <summary>A digital that a touch cancels.</summary>
public sealed record DigitalKnockOutTrade : DigitalBarrierTrade
{
    internal override T Match<T>(IProductCases<T> cases) => cases.Of(this);
}

/// <summary>A digital that exists only after a touch.</summary>
public sealed record DigitalKnockInTrade : DigitalBarrierTrade
{
    private protected override bool PaysForTouch => false;

    internal override T Match<T>(IProductCases<T> cases) => cases.Of(this);
}

[JsonDerivedType(typeof(DigitalKnockOutTrade), "digitalKnockOut")]
[JsonDerivedType(typeof(DigitalKnockInTrade), "digitalKnockIn")]
public abstract partial record Trade;

internal partial interface IProductCases<out T>
{
    T Of(DigitalKnockOutTrade trade);

    T Of(DigitalKnockInTrade trade);
}
