using LsvStream.Domain.Marks;
using LsvStream.Domain.Trades;
using LsvStream.Publisher.Book;

namespace LsvStream.Publisher.Past;

/// <summary>Carries one barrier trade's watch forward from its last mark, through the record of spot.</summary>
/// <param name="spots">The record.</param>
/// <param name="trade">The booking's trade, with its fixings.</param>
/// <param name="period">When its barriers are live.</param>
internal sealed class BarrierWatcher(SpotRecord spots, BarrierTrade trade, WatchPeriod period)
{
    /// <summary>Bounds a mark's size. A desk voids a few ticks in a trade's life, and the earliest are kept.</summary>
    private const int MaxVoidedTicks = 8;

    public BarrierWatch Watch(Booking booking, Mark? last)
    {
        var kept = Continues(booking, last?.Watch) ? Dated(last!.Watch!, last.Watch!.SeenUntil ?? last.AsOf) : null;
        var watch = kept ?? Start(booking);

        // A fixing that comes before the cut ends the trade there.
        var isFixed = last?.State == TradeState.Expired && trade.PastFixings?.ContainsKey(trade.Expiry) == true;
        var live = isFixed && kept?.SeenUntil < period.Until ? period with { Until = kept.SeenUntil.Value } : period;

        var start = watch.TradeTime ?? watch.QuoteTimeAtBooking;
        var ticks = TicksOf(watch, live).ToLookup(tick => spots.IsVoided(tick, start));
        List<WatchedTick> counted = [.. ticks[false]];

        // Ingest's own voids lapse, so a tick that it found wild is not kept for when its void is gone.
        var isWild = ticks[true].Distinct().ToLookup(spots.IsWild);
        List<WatchedTick> voided = [.. isWild[false].Take(MaxVoidedTicks)];
        var hidesForGood = isWild[true].Any(tick => tick.Undated && MayHideTouch(tick));
        var until = spots.Standing?.Time < live.Until ? spots.Standing.Value.Time : live.Until;
        var certainUntil = spots.Coverage is { IsLastOutageInDoubt: true, LastOutage: { } outage } && outage < until
            ? outage
            : until;
        var hasGap = (watch.HasGap && !watch.GapIsVoid) || hidesForGood || Misses(watch, certainUntil);
        var gapIsVoid = !hasGap && (voided.Any(MayHideTouch) || Misses(watch, until));
        return watch with
        {
            High = counted.Max(tick => (double?)tick.Rate),
            Low = counted.Min(tick => (double?)tick.Rate),
            TouchedAt = counted.Where(EndsTrade).Min(tick => (DateTimeOffset?)tick.Time),
            HasGap = hasGap || gapIsVoid,
            GapIsVoid = gapIsVoid,
            SeenUntil = spots.Coverage is null ? watch.SeenUntil : until,
            Ticks = [.. Leaders(counted, 1).Union(Leaders(counted, -1)).Union(FirstTouches(counted)).Union(voided)],
        };
    }

    /// <summary>Whether a barrier was first reached by the latest tick, and no other has borne that out.</summary>
    public bool IsTouchUnconfirmed(BarrierWatch watch) =>
        spots.Unconfirmed is { } lone
        && FirstTouches([.. (watch.Ticks ?? []).Where(tick => !spots.IsVoided(tick))]).Contains(lone);

    /// <summary>A trade that was removed and booked again, or given another start, is watched afresh.</summary>
    private bool Continues(Booking booking, BarrierWatch? earlier) =>
        earlier is not null
        && earlier.TradeTime == trade.TradeTime
        && !(earlier.BookedAt < booking.FormerLifeEnd);

    private BarrierWatch Start(Booking booking) => new()
    {
        BookedAt = booking.BookedAt,
        TradeTime = trade.TradeTime,
        QuoteTimeAtBooking = spots.Points.Where(point => point.ReceivedAt <= booking.BookedAt)
            .Max(point => (DateTimeOffset?)point.Time),
    };

    /// <summary>Release 1.0 wrote a high and a low with no times. The record may still have them.</summary>
    private BarrierWatch Dated(BarrierWatch watch, DateTimeOffset markedAt)
    {
        if (watch.Ticks is not null)
            return watch;
        var start = watch.TradeTime ?? watch.QuoteTimeAtBooking;
        WatchedTick TickAt(double rate) => spots.Points
            .Where(point => point.Rate == rate && !(point.Time < start)).Select(SpotRecord.TickOf)
            .FirstOrDefault(new WatchedTick(markedAt, rate, Undated: true));
        double?[] extremes = [watch.High, watch.Low];
        return watch with { SeenUntil = markedAt, Ticks = [.. extremes.OfType<double>().Select(TickAt)] };
    }

    /// <summary>The ticks of the trade's life that the watch or the record has, the watch's first.</summary>
    private IEnumerable<WatchedTick> TicksOf(BarrierWatch watch, WatchPeriod live)
    {
        foreach (var tick in watch.Ticks ?? [])
        {
            if ((tick.Undated || live.Covers(tick.Time)) && spots.IsWithinDays(tick))
                yield return tick;
        }
        foreach (var point in spots.Points)
        {
            var isAfterStart = watch.TradeTime is { } start
                ? point.Time >= start
                : point.ReceivedAt > watch.BookedAt && !(point.Time < watch.QuoteTimeAtBooking);
            if (isAfterStart && live.Covers(point.Time))
                yield return SpotRecord.TickOf(point);
        }
        if (spots.Standing is { } standing && live.Covers(standing.Time) && !(standing.Time < watch.TradeTime))
            yield return standing;
    }

    private bool Misses(BarrierWatch watch, DateTimeOffset until)
    {
        if (spots.Coverage is not { } coverage)
            return false;

        // An outage that was in doubt is looked at again.
        var seen = watch.GapIsVoid && coverage.LastOutage < watch.SeenUntil ? coverage.LastOutage : watch.SeenUntil;
        DateTimeOffset?[] starts = [seen, watch.TradeTime ?? watch.QuoteTimeAtBooking];
        return starts.Max() is { } from
            ? coverage.Misses(period.From > from ? period.From.Value : from, until)
            : coverage.MissesSinceBooking(watch.BookedAt, period.From, until);
    }

    private bool EndsTrade(WatchedTick tick) => !tick.Undated && (tick.Rate >= trade.Upper || tick.Rate <= trade.Lower);

    /// <summary>Of the ticks that a voided one outdid, only the record knows.</summary>
    private bool MayHideTouch(WatchedTick voided) =>
        trade.IsTouchedAt(voided.Rate) && (voided.Undated || !spots.HasDay(SpotRecord.DayOf(voided)));

    private IEnumerable<WatchedTick> FirstTouches(List<WatchedTick> ticks) => trade.Barriers.SelectMany(
        barrier => ticks.Where(tick => barrier.IsReachedBy(tick.Rate)).OrderBy(tick => tick.Time).Take(1));

    /// <summary>The furthest tick one way, and the furthest of another day, to take its place after a void.</summary>
    private static IEnumerable<WatchedTick> Leaders(List<WatchedTick> ticks, int sign)
    {
        if (ticks.Count == 0)
            return [];
        var best = ticks.MaxBy(tick => sign * tick.Rate);
        var day = SpotRecord.DayOf(best);
        return ticks.Where(tick => SpotRecord.DayOf(tick) != day)
            .OrderByDescending(tick => sign * tick.Rate).Take(1).Prepend(best);
    }
}
