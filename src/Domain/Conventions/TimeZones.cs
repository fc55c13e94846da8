using NodaTime;

namespace LsvStream.Domain.Conventions;

/// <summary>Turns a local time into an instant, by the time zone database that ships in the program.</summary>
/// <remarks>
/// Loading the database takes longer than a calibration, so New York and Tokyo go by their present laws. A test holds
/// those to the database.
/// </remarks>
internal static class TimeZones
{
    public const string NewYork = "America/New_York";
    public const string Tokyo = "Asia/Tokyo";

    // Since this year summer time runs from March's second Sunday to November's first, and Japan has had none.
    private const int FirstYearOfPresentLaws = 2007;

    // New York changes its clocks in the small hours, so from this hour a whole date has one offset.
    private const int FirstSettledHour = 3;

    private static readonly TimeSpan NewYorkWinter = TimeSpan.FromHours(-5);
    private static readonly TimeSpan NewYorkSummer = TimeSpan.FromHours(-4);
    private static readonly TimeSpan TokyoOffset = TimeSpan.FromHours(9);

    /// <summary>The database's spelling of a zone's name; null for a name that it does not have.</summary>
    public static string? Find(string name) => name is NewYork or Tokyo
        ? name
        : DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase));

    public static DateTimeOffset InNewYork(DateOnly date, TimeOnly time) => At(date, time, NewYork);

    /// <summary>A time that the clocks skip is put off by the gap. Of a time that they repeat, the first.</summary>
    public static DateTimeOffset At(DateOnly date, TimeOnly time, string zone)
    {
        var local = date.ToDateTime(time);
        var ticks = local.Ticks - Offset(local, zone).Ticks;
        return new(Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks), TimeSpan.Zero);
    }

    private static TimeSpan Offset(DateTime local, string zone) => zone switch
    {
        Tokyo when local.Year >= FirstYearOfPresentLaws => TokyoOffset,
        NewYork when local is { Year: >= FirstYearOfPresentLaws, Hour: >= FirstSettledHour } =>
            IsSummerInNewYork(local) ? NewYorkSummer : NewYorkWinter,
        _ => OffsetInDatabase(local, zone),
    };

    private static bool IsSummerInNewYork(DateTime local)
    {
        var latestSunday = local.Day - (int)local.DayOfWeek;
        return local.Month switch
        {
            3 => latestSunday > FxDay.DaysInWeek,
            11 => latestSunday < 1,
            _ => local.Month is > 3 and < 11,
        };
    }

    private static TimeSpan OffsetInDatabase(DateTime local, string zone) =>
        DateTimeZoneProviders.Tzdb[zone].MapLocal(LocalDateTime.FromDateTime(local)).EarlyInterval.WallOffset
            .ToTimeSpan();
}
