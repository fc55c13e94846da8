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

    /// <summary>If the tick shows that later ones were stamped ahead, strikes those out and gives them.</summary>
    public List<SpotPoint> Heal(SpotPoint tick, SpotPoint standing)
    {
        if (tick.ReceivedAt < standing.ReceivedAt || IsOnTime(standing))
            return [];
        var isFuture = leads.IsFuture(standing.Time, tick.ReceivedAt) && IsOnTime(tick);
        if (!isFuture && !MayBeLoneLeap(tick, standing))
            return [];
        var ticks = track.Ledger.Ticks().Union([standing]).ToList();
        if (!isFuture && !GoesOnFromEarlierTick(tick, ticks))
            return [];
        var end = ticks.Where(IsOnTime).Append(tick).Max(other => other.Time);
        var struck = ticks.FindAll(other => other.Time > end);
        track.EndAt(end);

        // The time that they claimed to have waited had widened their limit.
        foreach (var wild in struck.Where(IsFar).TakeLast(MaxTicksAhead))
            track.VoidAsWild(wild);
        return struck;

        bool IsFar(SpotPoint other) => Math.Abs(Math.Log(other.Rate / tick.Rate)) > track.Limit;
    }

    /// <summary>A late spot was still a real price, if it is in line with the ticks of its time.</summary>
    public Screened Record(SpotPoint tick)
    {
        if (!IsPlausible(tick))
            return Screened.Held(track.QuoteOf(tick), "it is late, and far from the ticks of its time");
        return track.Ledger.Add(tick, move: 0) ? new(Verdict.Recorded) : Screened.Superseded;
    }

    private static bool GoesOnFromEarlierTick(SpotPoint tick, List<SpotPoint> ticks)
    {
        var ahead = ticks.Select(other => other.Time).Where(time => time > tick.Time).ToHashSet();
        if (ticks.FindLastIndex(other => other.Time <= tick.Time) is not (>= 0 and var place))
            return false;
        var step = tick.Time - ticks[place].Time;
        var lead = ahead.Min() - tick.Time;
        return ahead.Count <= MaxTicksAhead && lead > Leads.Leap
            && step > TimeSpan.Zero && step <= LongestStep && 2 * step <= lead;
    }

    private bool IsOnTime(SpotPoint tick) => leads.IsOnTime(tick.Time, tick.ReceivedAt);

    /// <summary>The record keeps few of a quiet market's ticks, so those since the last lull are counted too.</summary>
    private bool MayBeLoneLeap(SpotPoint tick, SpotPoint standing) =>
        standing.Time - tick.Time > Leads.Leap && track.SteadyTicks < MaxTicksAhead;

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
