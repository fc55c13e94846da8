using System.Collections.Immutable;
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

    /// <summary>A strike for each fixing, if they differ. The first is <see cref="Strike"/>.</summary>
    public ImmutableArray<double>? Strikes { get; init; }

    /// <summary>A notional for each fixing, if they differ. The first is <see cref="Trade.Notional"/>.</summary>
    public ImmutableArray<double>? Notionals { get; init; }

    /// <summary>Multiplies the notional on a fixing where the holder loses. Default 1.</summary>
    public double? Gearing { get; init; }

    /// <summary>A fixing at or beyond this level, seen from the strike, ends the trade and pays nothing.</summary>
    public double? KnockOut { get; init; }

    /// <summary>A loss is paid only on a fixing at or beyond this level, seen from the strike.</summary>
    public double? KnockIn { get; init; }

    /// <summary>1 when the holder gains above the strike, and −1 when below.</summary>
    internal int GainSign => Side == TradeSide.Buy ? 1 : -1;

    private protected ImmutableArray<double> AllStrikes => Strikes ?? [Strike];

    private protected override Currency UnitCurrency => Pair.Foreign;

    private protected override double NotionalRate => Strike;

    internal override string? Problem() =>
        TradeRules.Named("side", Side)
        ?? TradeRules.Level("strike", Strike)
        ?? TradeRules.Gearing(Gearing)
        ?? TradeRules.Level("knockOut", KnockOut)
        ?? TradeRules.Level("knockIn", KnockIn)
        ?? ByFixing("strike", Strike, Strikes)
        ?? ByFixing("notional", Notional, Notionals)
        ?? AllStrikes.Select(strike => TradeRules.Level("strikes", strike)).OfType<string>().FirstOrDefault()
        ?? TradeRules.When(
            Notionals?.All(HasSignOfFirst) == false, "'notionals' must share one sign, and not start with 0.")
        ?? TradeRules.When(
            KnockOut >= AllStrikes.Min() && KnockOut <= AllStrikes.Max(),
            "'knockOut' must lie above or below 'strike'.")
        ?? TradeRules.When(
            AllStrikes.Any(strike => GainSign * (KnockIn - strike) > 0),
            "'knockIn' must lie on the side of 'strike' where the holder loses.");

    private bool HasSignOfFirst(double notional) =>
        Notional != 0 && notional * Math.Sign(Notional) is >= 0 and <= TradeRules.MaxNotional;

    private string? ByFixing(string field, double first, ImmutableArray<double>? values) => values switch
    {
        null => null,
        { IsDefault: false } list when list.Length == Fixings.Length =>
            TradeRules.When(list[0] != first, $"'{field}' must be the first of '{field}s', or be left out."),
        _ => $"'{field}s' must have one number for each of the {Fixings.Length} fixings.",
    };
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
