using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>A European option that a barrier starts or ends.</summary>
public abstract record BarrierOptionTrade : BarrierTrade
{
    private protected BarrierOptionTrade()
    {
    }

    /// <summary>A call or a put on the foreign currency.</summary>
    public required OptionType OptionType { get; init; }

    /// <summary>The strike.</summary>
    public required double Strike { get; init; }

    /// <summary>Domestic currency for each unit of notional, paid if it knocks out or never knocks in.</summary>
    public double? Rebate { get; init; }

    private protected override Currency UnitCurrency => Pair.Foreign;

    private protected override double NotionalRate => Strike;

    internal override string? Problem() =>
        base.Problem()
        ?? TradeRules.Option(OptionType, Strike)
        ?? TradeRules.Within("rebate", Rebate, 0, TradeRules.MaxLevel);
}

/// <summary>An option that a touch cancels.</summary>
public sealed record KnockOutTrade : BarrierOptionTrade
{
    internal override T Match<T>(IProductCases<T> cases) => cases.Of(this);
}

/// <summary>An option that exists only after a touch.</summary>
public sealed record KnockInTrade : BarrierOptionTrade
{
    private protected override bool PaysForTouch => false;

    internal override T Match<T>(IProductCases<T> cases) => cases.Of(this);
}

[JsonDerivedType(typeof(KnockOutTrade), "knockOut")]
[JsonDerivedType(typeof(KnockInTrade), "knockIn")]
public abstract partial record Trade;

internal partial interface IProductCases<out T>
{
    T Of(KnockOutTrade trade);

    T Of(KnockInTrade trade);
}
