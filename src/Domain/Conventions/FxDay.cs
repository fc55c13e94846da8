namespace LsvStream.Domain.Conventions;

/// <summary>The FX trading day, which ends at 17:00 in New York.</summary>
internal static class FxDay
{
    public const int DaysInWeek = 7;

    private const int CloseHourUtcInSummer = 21;

    private static readonly TimeOnly CloseInNewYork = new(17, 0);

    /// <summary>The trading day that an instant belongs to. A weekend belongs to the Monday after it.</summary>
    public static DateOnly ValuationDate(DateTimeOffset time) => WeekdayFrom(Containing(time));

    /// <summary>The date whose close is the first after an instant: a Saturday or Sunday while FX is shut.</summary>
    public static DateOnly Containing(DateTimeOffset time)
    {
        var date = DateOnly.FromDateTime(time.UtcDateTime);
        var hasClosed = time.UtcDateTime.Hour >= CloseHourUtcInSummer && time >= Close(date);
        return hasClosed && date < DateOnly.MaxValue ? date.AddDays(1) : date;
    }

    /// <summary>17:00 in New York on a date.</summary>
    public static DateTimeOffset Close(DateOnly date) => TimeZones.InNewYork(date, CloseInNewYork);

    /// <summary>17:00 in New York on the day before.</summary>
    public static DateTimeOffset Open(DateOnly date) =>
        date == DateOnly.MinValue ? DateTimeOffset.MinValue : Close(date.AddDays(-1));

    public static bool IsWeekend(DateOnly date) => date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;

    public static DateOnly NextWeekday(DateOnly date) => WeekdayFrom(date.AddDays(1));

    private static DateOnly WeekdayFrom(DateOnly date) =>
        date.AddDays(date.DayOfWeek switch { DayOfWeek.Saturday => 2, DayOfWeek.Sunday => 1, _ => 0 });
}
