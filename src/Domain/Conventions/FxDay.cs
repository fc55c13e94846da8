using NodaTime;

namespace LsvStream.Domain.Conventions;

/// <summary>The FX trading day, which ends at 17:00 in New York.</summary>
internal static class FxDay
{
    private const int CloseHourUtcInSummer = 21;

    /// <summary>The trading day that <paramref name="time"/> belongs to. A weekend belongs to the Monday after it.</summary>
    public static DateOnly ValuationDate(DateTimeOffset time)
    {
        var utc = time.UtcDateTime;
        var date = DateOnly.FromDateTime(utc);

        // Only one hour of the day depends on daylight saving, so most runs never load the time zone database.
        var closed = utc.Hour > CloseHourUtcInSummer || (utc.Hour == CloseHourUtcInSummer && IsSummerInNewYork(time));
        if (closed && date < DateOnly.MaxValue)
            date = date.AddDays(1);
        return date.AddDays(date.DayOfWeek switch { DayOfWeek.Saturday => 2, DayOfWeek.Sunday => 1, _ => 0 });
    }

    private static bool IsSummerInNewYork(DateTimeOffset time) =>
        Instant.FromDateTimeOffset(time).InZone(DateTimeZoneProviders.Tzdb["America/New_York"]).IsDaylightSavingTime();
}
