using LsvStream.Domain.Clocks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;

namespace LsvStream.Engine.Explain;

/// <summary>One trade with the past that it had at each end of a move.</summary>
internal sealed record TradeAcross(Trade Before, Trade After)
{
    /// <summary>From a trade that holds its whole past. Each end keeps what had happened by its model's time.</summary>
    public static TradeAcross Of(Trade trade, ModelDocument before, ModelDocument after)
    {
        var later = KnownAt(trade, after);

        // The earlier model's spot is a tick too, and a touch is not undone by spot's return.
        if (later is BarrierTrade barrier && !(before.AsOf < barrier.TradeTime)
            && barrier.WatchPeriod(TradingClock.Of(before).Cut)?.Covers(before.AsOf) == true)
        {
            later = barrier.After(before.AsOf, before.Spot);
        }
        return new(KnownAt(trade, before), later);
    }

    /// <summary>The trade at the later time, had spot stood still: no new touch, and fixings at that spot.</summary>
    public Trade WithSpotStill(ModelDocument before, TradingClock later)
    {
        double? Fixing(DateOnly date) =>
            Before.SpotsAtCut?.TryGetValue(date, out var atCut) == true ? atCut
            : date >= before.ValuationDate && later.HasPassed(date, Before.Cut) ? before.Spot
            : null;
        var still = Before.WithFixings(later.Today, Fixing);
        return still is BarrierTrade barrier
            && barrier.WatchPeriod(later.Cut)?.Covers(before.AsOf) == true
                ? barrier.After(before.AsOf, before.Spot)
                : still;
    }

    private static Trade KnownAt(Trade trade, ModelDocument model)
    {
        var clock = TradingClock.Of(model);
        var toCome = trade.PastFixings?.Keys.Where(date => !clock.HasPassed(date, trade.Cut)) ?? [];
        return (trade with { PastFixings = trade.PastFixings?.RemoveRange(toCome) }) switch
        {
            BarrierTrade barrier when barrier.TouchedAt > model.AsOf =>
                barrier with { Touched = false, TouchedAt = null },
            var known => known,
        };
    }
}
