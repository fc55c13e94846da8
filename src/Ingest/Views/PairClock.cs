using LsvStream.Domain.Conventions;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Quotes;
using LsvStream.Ingest.Screening;

namespace LsvStream.Ingest.Views;

/// <summary>
/// The time that a pair's market has reached. Spot sets it whenever it ticks. Other quotes move it only when the wall
/// clock or a second instrument bears them out, so that one stamped ahead rolls no date.
/// </summary>
internal sealed class PairClock(Leads leads, FeedMemory? restored)
{
    /// <summary>More than any time zone's slip: beyond it, even a steady spot feed is taken to have stopped.</summary>
    private static readonly TimeSpan LongestSlip = TimeSpan.FromHours(24);

    /// <summary>Null until the pair has a spot.</summary>
    public DateTimeOffset? Time { get; private set; } = restored?.Clock;

    /// <summary>Times up to this one are known to be ahead, since spot went on behind them.</summary>
    public DateTimeOffset? Refuted { get; private set; } = restored?.Refuted;

    /// <summary>Notes that spot has ticked on while the latest of the other quotes had that time.</summary>
    public void Follow(DateTimeOffset spot, DateTimeOffset latestOther)
    {
        Time = spot;
        Refuted = latestOther - spot > leads.Allowed ? latestOther : null;
    }

    /// <summary>Moves on as far as the market's quotes agree.</summary>
    public void Advance(SpotTrack spot, List<Quote> others, DateTimeOffset latestOnTime, DateTimeOffset now)
    {
        if (spot.Standing is not { } tick)
            return;
        var time = new[] { Time ?? tick.Time, tick.Time, latestOnTime }.Max();
        var ahead = others.Select(quote => quote.Time).Where(other => other > time).OrderDescending();
        if (ahead.Skip(1).Take(1).ToList() is [var seconded] && !(seconded <= Refuted)
            && !(spot.IsSteady && seconded - time <= LongestSlip) && !IsAheadOfLiveFeed(seconded, tick, now))
            time = seconded;
        Time = time;
    }

    /// <summary>Whether the quote is too far ahead to be shown with its own time.</summary>
    public bool IsAhead(Quote quote, SpotTrack spot, DateTimeOffset now)
    {
        if (Time is not { } time || spot.Standing is not { } tick || quote.Time - time <= leads.Allowed)
            return false;
        var rollsDate = FxDay.ValuationDate(quote.Time) != FxDay.ValuationDate(time);
        return IsAheadOfLiveFeed(quote.Time, tick, now)
            || (quote.Time - time > Leads.Leap && (rollsDate || spot.IsSteady));
    }

    private bool IsAheadOfLiveFeed(DateTimeOffset time, SpotPoint spot, DateTimeOffset now) =>
        leads.IsFuture(time, now) && !leads.IsFuture(spot.Time, now) && leads.IsOnTime(spot.Time, spot.ReceivedAt);
}
