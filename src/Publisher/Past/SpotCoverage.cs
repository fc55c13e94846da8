using System.Collections.Immutable;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Settings;

namespace LsvStream.Publisher.Past;

/// <summary>Which stretches of quote time a snapshot's record of spot accounts for.</summary>
internal sealed class SpotCoverage
{
    private readonly ImmutableArray<SpotPeriod> periods;
    private readonly FeedSettings feed;
    private readonly DateTimeOffset start;
    private readonly DateTimeOffset startReceivedAt;

    /// <summary>Null unless the record is full, and so may have dropped earlier days.</summary>
    private readonly DateOnly? firstDayKept;

    public SpotCoverage(MarketSnapshot market, SpotPoint earliest, FeedSettings feed)
    {
        this.feed = feed;
        periods = market.SpotCoverage;
        firstDayKept = market.SpotExtremes.Length >= SpotHistory.MaxDays ? market.SpotExtremes[0].Date : null;

        // Release 1.0 kept ticks but no periods, so its ticks come before the first period.
        var hasEarlierTicks = periods.IsEmpty || (periods.Length == 1 && earliest.Time < periods[0].From);
        start = hasEarlierTicks ? earliest.Time : periods[0].From;
        startReceivedAt = earliest.ReceivedAt - (earliest.Time - start);
    }

    /// <summary>When the latest outage began; null if there has been none.</summary>
    public DateTimeOffset? LastOutage => periods is [.., var before, _] ? before.To : null;

    /// <summary>Whether one tick alone has followed that outage, and so may yet prove to be stamped ahead.</summary>
    public bool IsLastOutageInDoubt => periods is [.., _, var last] && last.From == last.To;

    /// <summary>Whether trading time between two quote times is missing from the record.</summary>
    public bool Misses(DateTimeOffset from, DateTimeOffset to)
    {
        if (to <= from)
            return false;
        if (FxDay.ValuationDate(from) < firstDayKept || Overlaps(from, start))
            return true;
        for (var next = 1; next < periods.Length; next++)
        {
            if (Overlaps(periods[next - 1].To, periods[next].From))
                return true;
        }
        return false;

        bool Overlaps(DateTimeOffset gapFrom, DateTimeOffset gapTo) =>
            OpenTime(gapFrom > from ? gapFrom : from, gapTo < to ? gapTo : to, feed) > TimeSpan.Zero;
    }

    /// <summary>The same for a trade that has no start in quote time, as it was booked before any kept tick.</summary>
    public bool MissesSinceBooking(DateTimeOffset bookedAt, DateTimeOffset? windowFrom, DateTimeOffset to)
    {
        var waited = OpenTime(bookedAt, startReceivedAt, feed);
        var from = waited.TotalMinutes > feed.OutageMinutes ? start - waited : start;
        return Misses(windowFrom > from ? windowFrom.Value : from, to);
    }

    /// <summary>The time between two instants in which ticks are due.</summary>
    public static TimeSpan OpenTime(DateTimeOffset from, DateTimeOffset to, FeedSettings feed) =>
        feed.OpenAtWeekends ? to - from : MarketHours.TradingTime(from, to);
}
