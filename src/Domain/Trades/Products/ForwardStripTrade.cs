using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>Buys or sells a notional of the foreign currency at the strike on each fixing, for domestic cash.</summary>
public abstract record ForwardStripTrade : ScheduledTrade
{
    private protected ForwardStripTrade()
    {
    }

    /// <summary>What the holder does with the foreign currency.</summary>
    public required TradeSide Side { get; init; }

    /// <summary>The strike.</summary>
    public required double Strike { get; init; }

    /// <summary>Multiplies the notional on a fixing where the holder loses. Default 1.</summary>
    public double? Gearing { get; init; }

    /// <summary>A fixing at or beyond this level, seen from the strike, ends the trade and pays nothing.</summary>
    public double? KnockOut { get; init; }

    private protected override Currency UnitCurrency => Pair.Foreign;

    private protected override double NotionalRate => Strike;

    internal override string? Problem() =>
        TradeRules.Named("side", Side)
        ?? TradeRules.Level("strike", Strike)
        ?? TradeRules.Gearing(Gearing)
        ?? TradeRules.Level("knockOut", KnockOut)
        ?? TradeRules.When(KnockOut == Strike, "'knockOut' must lie above or below 'strike'.");
}

/// <summary>A strip of forwards that runs to its last fixing unless it is knocked out.</summary>
public sealed record AccumulatorTrade : ForwardStripTrade
{
    internal override T Match<T>(IProductCases<T> cases) => cases.Of(this);
}

[JsonDerivedType(typeof(AccumulatorTrade), "accumulator")]
public abstract partial record Trade;

internal partial interface IProductCases<out T>
{
    T Of(AccumulatorTrade trade);
}
