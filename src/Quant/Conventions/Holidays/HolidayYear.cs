using System.Globalization;
using LsvStream.Domain.Conventions;

namespace LsvStream.Quant.Conventions.Holidays;

/// <summary>What our rules say of one year's days, over and above the library.</summary>
internal sealed class HolidayYear(int year)
{
    /// <summary>Earlier years had other laws, and are left to the library.</summary>
    public const int FirstReplaced = 2024;

    /// <summary>The last whole year that all of .NET's lunar calendars have.</summary>
    public const int LastReplaced = 2049;

    private readonly Dictionary<DateOnly, bool> closed = [];
    private bool replacesLibrary;

    public int Year => year;

    public bool HasLunarDates => year is >= FirstReplaced and <= LastReplaced;

    /// <summary>Null where the library decides.</summary>
    public bool? IsClosed(DateOnly date) =>
        closed.TryGetValue(date, out var isClosed) ? isClosed : replacesLibrary ? false : null;

    /// <summary>Sets the library aside if the rules can give this year whole, and says whether it did.</summary>
    public bool Replace() => replacesLibrary = HasLunarDates;

    public DateOnly On(int month, int day) => new(year, month, day);

    /// <summary>This year's dates for months and days written like <c>01-01 12-25</c>.</summary>
    public DateOnly[] Every(string monthsAndDays) =>
        Array.ConvertAll(monthsAndDays.Split(' '), text => Parse($"{year}-{text}"));

    /// <summary>Those of this year among dates written like <c>2025-01-27 2026-06-03</c>.</summary>
    public DateOnly[] Listed(string dates) => [.. dates.Split(' ').Select(Parse).Where(date => date.Year == year)];

    public void Open(DateOnly date) => closed[date] = false;

    public void Close(params IEnumerable<DateOnly> dates)
    {
        foreach (var date in dates)
            closed[date] = true;
    }

    /// <summary>Closes each day. One lost to a Sunday or to another holiday is made up on the next free day.</summary>
    public void CloseOrDeferSundays(params IEnumerable<DateOnly> dates) =>
        CloseOrDefer(dates, date => date.DayOfWeek == DayOfWeek.Sunday);

    /// <summary>Closes each day. One lost to a weekend or to another holiday is made up on the next free day.</summary>
    public void CloseOrDeferWeekends(params IEnumerable<DateOnly> dates) => CloseOrDefer(dates, FxDay.IsWeekend);

    public static IEnumerable<DateOnly> Run(DateOnly first, int days) =>
        Enumerable.Range(0, days).Select(first.AddDays);

    private void CloseOrDefer(IEnumerable<DateOnly> dates, Func<DateOnly, bool> isRestDay)
    {
        foreach (var date in dates)
        {
            var day = date;
            while (isRestDay(day) || closed.GetValueOrDefault(day))
                day = day.AddDays(1);
            Close(day);
        }
    }

    private static DateOnly Parse(string text) => DateOnly.ParseExact(text, "O", CultureInfo.InvariantCulture);
}
