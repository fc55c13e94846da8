using NodaTime;

namespace LsvStream.Domain.Markets;

/// <summary>The spot market's week, as barriers count it: 05:00 Monday in Sydney to 17:00 Friday in New York.</summary>
internal static class MarketHours
{
    private const int DaysInWeek = 7;

    /// <summary>The earliest close and the latest opening, whatever the season, in hours of the UTC day.</summary>
    private const int EarliestCloseHourUtc = 21, LatestOpeningHourUtc = 19;

    private static readonly LocalTime CloseInNewYork = new(17, 0);
    private static readonly LocalTime OpeningInSydney = new(5, 0);

    /// <summary>The instants of the opening and of the close count as open.</summary>
    public static bool IsOpen(DateTimeOffset time)
    {
        if (!IsNearWeekend(time.UtcDateTime))
            return true;
        var week = WeekOf(time);
        return time <= Close(week) || time >= Opening(week + 1);
    }

    /// <summary>The time for which the market is open between two instants; zero if they are out of order.</summary>
    public static TimeSpan TradingTime(DateTimeOffset from, DateTimeOffset to)
    {
        if (to <= from)
            return TimeSpan.Zero;
        var firstWeek = WeekOf(from);
        var lastWeek = WeekOf(to);
        if (firstWeek == lastWeek)
            return to - from - ShutSoFar(to) + ShutSoFar(from);

        // Weekends differ by two hours at most, which is nothing beside the whole weeks between these.
        var weekends = (lastWeek - firstWeek) * (Opening(firstWeek + 1) - Close(firstWeek));
        return to - from - weekends - ShutSoFar(to) + ShutSoFar(from);
    }

    /// <summary>How much of its own week's weekend has passed by then.</summary>
    private static TimeSpan ShutSoFar(DateTimeOffset time)
    {
        if (time.UtcDateTime.DayOfWeek != DayOfWeek.Sunday && !IsNearWeekend(time.UtcDateTime))
            return TimeSpan.Zero;
        var close = Close(WeekOf(time));
        var opening = Opening(WeekOf(time) + 1);
        return time <= close ? TimeSpan.Zero : (time < opening ? time : opening) - close;
    }

    /// <summary>Spares most of the week the time zone database.</summary>
    private static bool IsNearWeekend(DateTime utc) => utc.DayOfWeek switch
    {
        DayOfWeek.Friday => utc.Hour >= EarliestCloseHourUtc,
        DayOfWeek.Saturday => true,
        DayOfWeek.Sunday => utc.Hour < LatestOpeningHourUtc,
        _ => false,
    };

    /// <summary>Day 0 was a Monday, so weeks run from Monday to Sunday in UTC.</summary>
    private static int WeekOf(DateTimeOffset time) => DateOnly.FromDateTime(time.UtcDateTime).DayNumber / DaysInWeek;

    private static LocalDate Monday(int week) => LocalDate.FromDateOnly(DateOnly.FromDayNumber(week * DaysInWeek));

    private static DateTimeOffset Opening(int week) => At(Monday(week) + OpeningInSydney, "Australia/Sydney");

    private static DateTimeOffset Close(int week) =>
        At(Monday(week).Next(IsoDayOfWeek.Friday) + CloseInNewYork, "America/New_York");

    private static DateTimeOffset At(LocalDateTime time, string zone) =>
        time.InZoneLeniently(DateTimeZoneProviders.Tzdb[zone]).ToDateTimeOffset();
}
