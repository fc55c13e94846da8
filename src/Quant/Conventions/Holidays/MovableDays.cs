using System.Globalization;

namespace LsvStream.Quant.Conventions.Holidays;

/// <summary>The Gregorian dates of days that follow the moon or the sun.</summary>
internal static class MovableDays
{
    // The solar term of 15° in this century: its day of April in 2000, and what the tropical year has over 365 days.
    private const double QingmingIn2000 = 4.81;
    private const double YearFraction = 0.2422;

    // The Hebrew year that starts in the autumn of a Gregorian one is this much higher.
    private const int HebrewYearOffset = 3761;

    // The Julian calendar is this far behind from 1900 to 2099.
    private const int JulianLagDays = 13;

    /// <summary>Western Easter Sunday, by the anonymous Gregorian computus.</summary>
    public static DateOnly Easter(int year)
    {
        var golden = year % 19;
        var (century, yearOfCentury) = Math.DivRem(year, 100);
        var lunarCorrection = (century - (century + 8) / 25 + 1) / 3;
        var toFullMoon = (19 * golden + century - century / 4 - lunarCorrection + 15) % 30;
        var toSunday = (32 + 2 * (century % 4) + 2 * (yearOfCentury / 4) - toFullMoon - yearOfCentury % 4) % 7;
        var weeksTooLate = (golden + 11 * toFullMoon + 22 * toSunday) / 451;
        return new DateOnly(year, 3, 22).AddDays(toFullMoon + toSunday - 7 * weeksTooLate);
    }

    public static DateOnly GoodFriday(int year) => Easter(year).AddDays(-2);

    /// <summary>Orthodox Easter Sunday, by the Julian computus.</summary>
    public static DateOnly OrthodoxEaster(int year)
    {
        var toFullMoon = (19 * (year % 19) + 15) % 30;
        var toSunday = (2 * (year % 4) + 4 * (year % 7) - toFullMoon + 34) % 7;
        return new DateOnly(year, 3, 22).AddDays(toFullMoon + toSunday + JulianLagDays);
    }

    public static DateOnly Qingming(int year)
    {
        var years = year - 2000;
        return new(year, 4, (int)(QingmingIn2000 + YearFraction * years) - years / 4);
    }

    public static DateOnly Chinese(int year, int month, int day) =>
        Lunisolar(new ChineseLunisolarCalendar(), year, month, day);

    /// <summary>Seoul's new moon falls on another date than Beijing's in some years.</summary>
    public static DateOnly Korean(int year, int month, int day) =>
        Lunisolar(new KoreanLunisolarCalendar(), year, month, day);

    /// <summary>By the Umm al-Qura tables. The Islamic year is short, so a day can come twice in one of ours.</summary>
    /// <remarks>The neighbouring years' are included, as a feast may run over New Year.</remarks>
    public static IEnumerable<DateOnly> Islamic(int year, int month, int day)
    {
        var calendar = new UmAlQuraCalendar();
        var first = calendar.GetYear(new(year, 1, 1));
        return Enumerable.Range(first - 1, 4).Select(each => new DateOnly(each, month, day, calendar));
    }

    /// <summary>The first day of the Hebrew year that starts in this one.</summary>
    public static DateOnly RoshHashanah(int year) => new(year + HebrewYearOffset, 1, 1, new HebrewCalendar());

    /// <summary>.NET counts a leap month as one more, where holidays go by the regular months.</summary>
    private static DateOnly Lunisolar(EastAsianLunisolarCalendar calendar, int year, int month, int day)
    {
        var leap = calendar.GetLeapMonth(year);
        return new(year, leap > 0 && month >= leap ? month + 1 : month, day, calendar);
    }
}
