using static LsvStream.Quant.Conventions.Holidays.HolidayYear;
using static LsvStream.Quant.Conventions.Holidays.MovableDays;

namespace LsvStream.Quant.Conventions.Holidays;

/// <summary>The centres whose holidays follow the Chinese calendar. QLNet lists those for past years only.</summary>
internal static class EastAsia
{
    // The weekdays that the State Council closed beyond those of the rules below.
    private const string ChineseBridges =
        "2024-02-14 2024-02-15 2024-02-16 2024-04-05 2024-05-03 2024-09-16 2025-02-03 2025-02-04 2025-05-05 "
        + "2025-06-02 2025-10-08 2026-01-02 2026-02-20 2026-02-23 2026-04-06 2026-05-04 2026-05-05";

    // Elections, and days by decree.
    private const string KoreanDecrees = "2024-04-10 2024-10-01 2025-01-27 2025-06-03 2026-06-03";

    public static void HongKong(HolidayYear year)
    {
        if (!year.Replace())
            return;
        var y = year.Year;
        year.Close(Run(GoodFriday(y), 4));
        year.CloseOrDeferSundays(year.Every("01-01 05-01 07-01 10-01 12-25 12-26"));
        year.CloseOrDeferSundays(Run(LunarNewYear(y), 3));
        year.CloseOrDeferSundays(Qingming(y), BuddhasBirthday(y), DragonBoat(y));
        year.CloseOrDeferSundays(MidAutumn(y).AddDays(1), ChungYeung(y));
    }

    /// <summary>The statutory days, and the National Day week that every decree has closed.</summary>
    public static void China(HolidayYear year)
    {
        if (!year.Replace())
            return;
        var y = year.Year;
        var spring = LunarNewYear(y);
        year.Close(year.Every("01-01 05-01 05-02"));
        year.Close(Run(year.On(10, 1), 7));
        year.Close(y >= 2025 ? Run(spring.AddDays(-1), 5) : Run(spring, 4));
        year.Close(Qingming(y), DragonBoat(y), MidAutumn(y));
        year.Close(year.Listed(ChineseBridges));
    }

    public static void Taiwan(HolidayYear year)
    {
        static DateOnly NearestWeekday(DateOnly date) =>
            date.AddDays(date.DayOfWeek switch { DayOfWeek.Saturday => -1, DayOfWeek.Sunday => 1, _ => 0 });

        if (!year.Replace())
            return;
        var y = year.Year;
        year.CloseOrDeferWeekends(Run(LunarNewYear(y).AddDays(-2), 5));
        DateOnly[] days = [.. year.Every("01-01 02-28 05-01 10-10"), new(y + 1, 1, 1), DragonBoat(y), MidAutumn(y)];
        year.Close(days.Concat(y >= 2025 ? year.Every("09-28 10-25 12-25") : []).Select(NearestWeekday));

        // Children's Day gives way to Qingming: to the weekday before, or from a Thursday to the Friday.
        var qingming = NearestWeekday(Qingming(y));
        var children = NearestWeekday(year.On(4, 4));
        if (children == qingming)
        {
            var shift = children.DayOfWeek switch { DayOfWeek.Thursday => 1, DayOfWeek.Monday => -3, _ => -1 };
            children = children.AddDays(shift);
        }
        year.Close(qingming, children);
    }

    public static void SouthKorea(HolidayYear year)
    {
        if (!year.Replace())
            return;
        var y = year.Year;
        year.Close(year.Every("01-01 05-01 06-06"));
        year.Close(year.Listed(KoreanDecrees));

        // The two three-day feasts are made up for a Sunday, but not for a Saturday.
        foreach (var feast in new[] { Korean(y, 1, 1), Korean(y, 8, 15) })
        {
            var days = Run(feast.AddDays(-1), 3).ToList();
            year.Close(days);
            if (days.Exists(day => day.DayOfWeek == DayOfWeek.Sunday))
                year.CloseOrDeferWeekends(days[^1]);
        }
        year.CloseOrDeferWeekends([.. year.Every("03-01 05-05 08-15 10-03 10-09 12-25"), Korean(y, 4, 8)]);
        if (y >= 2026)
            year.CloseOrDeferWeekends(year.On(7, 17));
    }

    public static DateOnly LunarNewYear(int year) => Chinese(year, 1, 1);

    private static DateOnly BuddhasBirthday(int year) => Chinese(year, 4, 8);

    private static DateOnly DragonBoat(int year) => Chinese(year, 5, 5);

    private static DateOnly MidAutumn(int year) => Chinese(year, 8, 15);

    private static DateOnly ChungYeung(int year) => Chinese(year, 9, 9);
}
