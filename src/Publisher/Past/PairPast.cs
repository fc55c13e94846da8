using System.Collections.Immutable;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Domain.Trades;
using LsvStream.Publisher.Book;

namespace LsvStream.Publisher.Past;

/// <summary>Gives a pair's trades their past on one model: fixings, spots at cuts, and touches.</summary>
/// <param name="model">The model.</param>
/// <param name="spots">The record of spot.</param>
/// <param name="streamed">The streamed fixing of a date, if there is one.</param>
/// <param name="settings">The service's settings.</param>
internal sealed class PairPast(
    ModelDocument model, SpotRecord spots, Func<DateOnly, double?> streamed, LsvSettings settings)
{
    private readonly FixingCheck check = new(model, spots, settings.Book.FixingTolerance);
    private readonly Cut cut = TradingClock.Of(model).Cut;

    /// <summary>The booking's trade as the pricer should see it, given its <paramref name="last"/> mark.</summary>
    public TradeWithPast Of(Booking booking, Mark? last)
    {
        if (booking.Trade is null)
            return Unknown(booking, last);
        var past = Unwatched(booking, last?.Memory);
        if (past.Trade is not BarrierTrade barrier || barrier.WatchPeriod(cut) is not { } period)
            return past;
        var watcher = new BarrierWatcher(spots, barrier, period);
        var watch = watcher.Watch(booking, last);
        var seen = barrier.Seen(watch.High, watch.Low, watch.TouchedAt);
        return past with
        {
            Trade = seen,
            Watch = watch,
            IsTouchUnconfirmed = watcher.IsTouchUnconfirmed(watch),
            SpotDoesNotCount = period.Covers(model.AsOf) && seen.IsTouchedAt(model.Spot),
        };
    }

    /// <summary>With its fixings and spots at cuts only.</summary>
    public TradeWithPast Unwatched(Booking booking, BookMemory? memory = null) =>
        WithSpotsAtCut(WithFixings(booking, booking.Trade!, memory), memory);

    /// <summary>For a mark with no value, which must pass on what the last mark knew.</summary>
    public static TradeWithPast Unknown(Booking booking, Mark? last) => new(booking, booking.Trade)
    {
        // A watch of release 1.0 is dated by its mark, and the next mark has no date.
        Watch = last?.Watch is { Ticks: null, SeenUntil: null } old ? old with { SeenUntil = last.AsOf } : last?.Watch,
        Memory = booking.Memory with
        {
            SpotsAtCut = last?.Memory?.SpotsAtCut,
            SuspectFixings = last?.Memory?.SuspectFixings,
        },
    };

    private TradeWithPast WithFixings(Booking booking, Trade terms, BookMemory? memory)
    {
        var suspects = ImmutableSortedDictionary<DateOnly, double>.Empty;
        var warnings = ImmutableArray<ModelWarning>.Empty;
        foreach (var date in terms.FixingDates.TakeWhile(date => date <= model.ValuationDate))
        {
            var isOwn = terms.PastFixings?.ContainsKey(date) == true;
            if ((isOwn ? terms.PastFixings![date] : streamed(date)) is not { } rate)
                continue;
            var wasSuspect = memory?.SuspectFixings?.GetValueOrDefault(date) == rate;
            if (!check.IsSuspect(date, rate, wasSuspect))
                continue;
            suspects = suspects.Add(date, rate);
            warnings = warnings.Add(BookWarning.SuspectFixing(date, rate, isUsed: isOwn));
        }
        var trade = terms.WithFixings(model.ValuationDate, date => suspects.ContainsKey(date) ? null : streamed(date));
        return new(booking, trade)
        {
            FixingWarnings = warnings,
            Memory = booking.Memory with { SuspectFixings = suspects.IsEmpty ? null : suspects },
        };
    }

    /// <summary>Before a cut each mark remembers the latest tick, in case the record keeps none for that cut.</summary>
    private TradeWithPast WithSpotsAtCut(TradeWithPast past, BookMemory? memory)
    {
        var trade = past.Trade!;
        var known = ImmutableSortedDictionary<DateOnly, WatchedTick>.Empty;
        foreach (var date in trade.FixingDates.TakeWhile(date => date <= model.ValuationDate))
        {
            if (trade.PastFixings?.ContainsKey(date) == true)
                continue;
            var instant = trade.CutOn(date, cut);
            WatchedTick?[] candidates = [spots.StandingAt(instant), Remembered(memory, date, instant)];
            if (candidates.MaxBy(candidate => candidate?.Time) is not { } tick)
                continue;
            known = known.Add(date, tick);
            if (model.AsOf >= instant)
                trade = trade.WithSpotAtCut(date, tick.Rate);
        }
        return past with { Trade = trade, Memory = past.Memory with { SpotsAtCut = known.IsEmpty ? null : known } };
    }

    private WatchedTick? Remembered(BookMemory? memory, DateOnly date, DateTimeOffset instant) =>
        memory?.SpotsAtCut?.TryGetValue(date, out var tick) == true && tick.Time <= instant && !spots.IsVoided(tick)
            ? tick
            : null;
}
