using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>Pays the notional if the expiry fixing is above the strike (a call) or below it (a put).</summary>
public sealed record DigitalTrade : ExpiringTrade
{
    /// <summary>A call or a put on the foreign currency.</summary>
    public required OptionType OptionType { get; init; }

    /// <summary>The strike. A fixing exactly on it pays the call.</summary>
    public required double Strike { get; init; }

    /// <summary>The currency of the notional and of the mark: either of the pair's. Default domestic.</summary>
    public Currency? PayoutCurrency { get; init; }

    internal override Currency ValueCurrency => PayoutCurrency ?? NotionalCurrency ?? Pair.Domestic;

    private protected override Currency UnitCurrency => ValueCurrency;

    internal override string? Problem() =>
        TradeRules.Option(OptionType, Strike) ?? TradeRules.Payout(this, PayoutCurrency);

    internal override T Match<T>(IProductCases<T> cases) => cases.Of(this);
}

[JsonDerivedType(typeof(DigitalTrade), "digital")]
public abstract partial record Trade;

internal partial interface IProductCases<out T>
{
    T Of(DigitalTrade trade);
}
