using LsvStream.Domain.Conventions;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Settings;

namespace LsvStream.Ingest.Screening;

/// <summary>Deals with a tick that is older than the standing one: either it is late, or that one is ahead.</summary>
internal sealed class LateSpots(SpotTrack track, FeedSettings settings, Leads leads)
{
    /// <summary>More ticks than this beyond a gap are the feed's true time, and not slips.</summary>
    private const int MaxTicksAhead = 2;

    /// <summary>A tick goes on from an earlier one if it is this near, and twice as far from those ahead.</summary>
    private static readonly TimeSpan LongestStep = TimeSpan.FromHours(4);

    /// <summary>If the tick shows that the standing one was stamped ahead, forgets that one and says so.</summary>
    public bool Heal(SpotPoint tick, SpotPoint standing)
    {
        var isFuture = leads.IsFuture(standing.Time, tick.ReceivedAt) && leads.IsOnTime(tick.Time, tick.ReceivedAt);
        if (tick.ReceivedAt < standing.ReceivedAt || !(isFuture || standing.Time - tick.Time > Leads.Leap))
            return false;
        var ticks = track.Ledger.Ticks();
        if (!isFuture && !GoesOnFromEarlierTick(tick, ticks, standing))
            return false;
        track.EndAt(tick.Time);

        // The time that it claimed to have waited had widened its limit.
        if (Math.Abs(Math.Log(standing.Rate / tick.Rate)) > track.Limit)
            track.VoidAsWild(standing);
        return true;
    }

    /// <summary>A late spot was still a real price, if it is in line with the ticks of its time.</summary>
    public Screened Record(SpotPoint tick)
    {
        if (!IsPlausible(tick))
            return Screened.Held(track.QuoteOf(tick), "it is late, and far from the ticks of its time");
        return track.Ledger.Add(tick, move: 0) ? new(Verdict.Recorded) : Screened.Superseded;
    }

    private static bool GoesOnFromEarlierTick(SpotPoint tick, List<SpotPoint> ticks, SpotPoint standing)
    {
        var ahead = ticks.Append(standing).Select(other => other.Time).Where(time => time > tick.Time).ToHashSet();
        if (ticks.FindLastIndex(other => other.Time <= tick.Time) is not (>= 0 and var place))
            return false;
        var step = tick.Time - ticks[place].Time;
        var lead = ahead.Min() - tick.Time;
        return ahead.Count <= MaxTicksAhead && lead > Leads.Leap
            && step > TimeSpan.Zero && step <= LongestStep && 2 * step <= lead;
    }

    private bool IsPlausible(SpotPoint tick)
    {
        if (track.Standing is not { } standing || Math.Abs(Math.Log(tick.Rate / standing.Rate)) <= track.Limit)
            return true;
        var date = FxDay.ValuationDate(tick.Time);
        var days = track.Ledger.Extremes;
        if (days.FirstOrDefault(day => day.Date == date) is { Highs: [var high, ..], Lows: [var low, ..] })
            return Math.Log(tick.Rate / high.Rate) <= track.Limit && Math.Log(low.Rate / tick.Rate) <= track.Limit;
        var known = days.SelectMany(day => day.AllPoints()).Append(standing);
        var nearest = known.MinBy(other => (other.Time - tick.Time).Duration());
        var limit = JumpScale.SpotLimit(settings, JumpScale.Hours(nearest.Time, tick.Time));
        return Math.Abs(Math.Log(tick.Rate / nearest.Rate)) <= limit;
    }
}
