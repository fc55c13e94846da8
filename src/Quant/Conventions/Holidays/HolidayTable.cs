using System.Collections.Concurrent;
using LsvStream.Domain.Primitives;

namespace LsvStream.Quant.Conventions.Holidays;

/// <summary>A currency's built-in holidays. Each day is worked out once, and kept for the process.</summary>
internal sealed class HolidayTable
{
    // The range of QLNet's dates.
    private static readonly int FirstDay = new DateOnly(1950, 1, 1).DayNumber;
    private static readonly int LastDay = new DateOnly(2199, 12, 31).DayNumber;

    private static readonly ConcurrentDictionary<string, HolidayTable> Tables = new();

    // QLNet's calendars share singletons and promise nothing about threads.
    private static readonly Lock Library = new();

    private readonly DayState[] days = new DayState[LastDay - FirstDay + 1];
    private readonly Dictionary<int, HolidayYear> years = [];
    private readonly BuiltInCalendar calendar;

    private HolidayTable(BuiltInCalendar calendar) => this.calendar = calendar;

    private enum DayState : byte
    {
        Unknown,
        Open,
        Closed,
    }

    /// <inheritdoc cref="BuiltInCalendar.KnownThrough"/>
    public int KnownThrough => calendar.KnownThrough;

    /// <summary>Null for a currency that has no built-in calendar.</summary>
    public static HolidayTable? Of(Currency currency)
    {
        if (Tables.TryGetValue(currency.Code, out var table))
            return table;
        lock (Library)
        {
            return BuiltInCalendar.Of(currency.Code) is { } calendar
                ? Tables.GetOrAdd(currency.Code, new HolidayTable(calendar))
                : null;
        }
    }

    public bool IsHoliday(DateOnly date)
    {
        if (date.DayNumber < FirstDay || date.DayNumber > LastDay)
            return false;
        ref var day = ref days[date.DayNumber - FirstDay];
        if (day == DayState.Unknown)
            day = WorkOut(date) ? DayState.Closed : DayState.Open;
        return day == DayState.Closed;
    }

    private bool WorkOut(DateOnly date)
    {
        lock (Library)
        {
            if (!years.TryGetValue(date.Year, out var rules))
            {
                years[date.Year] = rules = new(date.Year);
                calendar.Rules?.Invoke(rules);
            }
            var library = calendar.Library;
            return rules.IsClosed(date)
                ?? (!library.isWeekend(date.DayOfWeek) && library.isHoliday(new(date.Day, date.Month, date.Year)));
        }
    }
}
