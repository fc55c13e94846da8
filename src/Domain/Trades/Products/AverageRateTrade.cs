using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>An option on the arithmetic mean of the fixings, on a notional of the foreign currency.</summary>
public sealed record AverageRateTrade : AveragingTrade
{
    /// <summary>A call or a put on the mean.</summary>
    public required OptionType OptionType { get; init; }

    /// <summary>The strike.</summary>
    public required double Strike { get; init; }

    private protected override Currency UnitCurrency => Pair.Foreign;

    private protected override double NotionalRate => Strike;

    internal override string? Problem() => TradeRules.Option(OptionType, Strike);

    internal override T Match<T>(IProductCases<T> cases) => cases.Of(this);
}

[JsonDerivedType(typeof(AverageRateTrade), "averageRate")]
public abstract partial record Trade;

internal partial interface IProductCases<out T>
{
    T Of(AverageRateTrade trade);
}
