using static LsvStream.Quant.Conventions.Holidays.HolidayYear;
using static LsvStream.Quant.Conventions.Holidays.MovableDays;

namespace LsvStream.Quant.Conventions.Holidays;

/// <summary>The centres with Islamic, Hindu, Buddhist or Jewish holidays, which QLNet has for some years.</summary>
internal static class SouthAndWestAsia
{
    // East of Mecca the new moon is mostly seen a day later, so that is the estimate where no date is announced.
    private const int SightingLagDays = 1;

    private const int AscensionAfterEaster = 39;

    // Days from Rosh Hashanah: both ends of Passover, Shavuot, its own two days, Yom Kippur and both ends of Sukkot.
    private static readonly int[] JewishFeasts = [-163, -157, -113, 0, 1, 9, 14, 21];

    // From 2025, a year a row: Maha Shivaratri, Holi, Gudi Padwa, Ganesh Chaturthi, Dussehra, Diwali, Balipratipada
    // and Guru Nanak Jayanti. Maharashtra may announce a day either side.
    private const int FirstHinduYear = 2025;
    private static readonly string[] HinduFeasts =
    [
        "02-26 03-14 03-30 08-27 10-02 10-21 10-22 11-05",
        "02-15 03-03 03-19 09-14 10-20 11-08 11-10 11-24",
        "03-06 03-22 04-07 09-04 10-09 10-29 10-30 11-14",
        "02-23 03-11 03-27 08-23 09-27 10-17 10-18 11-02",
        "02-11 03-01 04-14 09-11 10-16 11-05 11-06 11-21",
        "03-02 03-20 04-03 09-01 10-06 10-26 10-27 11-10",
        "02-20 03-09 03-24 09-20 10-25 11-14 11-15 11-28",
        "03-10 03-27 04-11 09-08 10-14 11-02 11-03 11-17",
        "02-27 03-16 03-31 08-28 10-03 10-22 10-23 11-06",
        "02-17 03-05 03-21 09-16 10-22 11-10 11-11 11-25",
        "03-08 03-24 04-09 09-05 10-11 10-30 10-31 11-15",
    ];

    public static void Singapore(HolidayYear year)
    {
        if (!year.Replace())
            return;
        var y = year.Year;

        // Deepavali is the eve of the new moon nearest the end of October.
        var newMoons = new[] { Chinese(y, 9, 1), Chinese(y, 10, 1) };
        var deepavali = newMoons.First(moon => moon > year.On(10, 16)).AddDays(-1);
        year.CloseOrDeferSundays(year.Every("01-01 05-01 08-09 12-25"));
        year.CloseOrDeferSundays([.. Run(EastAsia.LunarNewYear(y), 2), GoodFriday(y)]);
        year.CloseOrDeferSundays(Vesak(y));
        year.CloseOrDeferSundays(Announced(year, "2024-04-10", Sighted(EidAlFitr(y))));
        year.CloseOrDeferSundays(Announced(year, "2026-05-27", Sighted(EidAlAdha(y))));
        year.CloseOrDeferSundays(Announced(year, "2024-10-31 2025-10-20 2026-11-08", [deepavali]));
    }

    /// <summary>The days of collective leave are missing, and so are Nyepi and Vesak past the dates listed.</summary>
    public static void Indonesia(HolidayYear year)
    {
        if (!year.Replace())
            return;
        var y = year.Year;
        year.Close(year.Every("01-01 05-01 06-01 08-17 12-25"));
        year.Close(EastAsia.LunarNewYear(y), GoodFriday(y), Easter(y).AddDays(AscensionAfterEaster));
        year.Close(Announced(year, "2024-04-10", Sighted(EidAlFitr(y))).SelectMany(first => Run(first, 2)));
        year.Close(Announced(year, "2025-06-06 2026-05-27", Sighted(EidAlAdha(y))));

        // The Islamic new year, the Prophet's birthday and his ascension.
        year.Close([.. Islamic(y, 1, 1), .. Islamic(y, 3, 12), .. Islamic(y, 7, 27)]);
        year.Close(year.Listed("2024-03-11 2024-05-23 2025-05-12 2026-03-19 2027-03-08 2027-05-20"));
    }

    /// <summary>Mumbai's main feasts, and the banks' closing of accounts. Several lesser ones are missing.</summary>
    public static void India(HolidayYear year)
    {
        if (!year.HasLunarDates)
            return;
        year.Close(year.Every("02-19 04-01"));
        year.Close(Sighted([.. EidAlFitr(year.Year), .. EidAlAdha(year.Year)]));
        if (HinduFeasts.ElementAtOrDefault(year.Year - FirstHinduYear) is { } feasts)
            year.Close(year.Every(feasts));
    }

    /// <summary>Makha Bucha, Visakha Bucha and Asalha Bucha, and the cabinet's extra days.</summary>
    public static void Thailand(HolidayYear year) => year.Close(year.Listed(
        "2025-02-12 2025-05-12 2025-06-02 2025-07-10 2025-08-11 2026-01-02 2026-03-03 2026-06-01 2026-07-29"));

    public static void Turkey(HolidayYear year)
    {
        if (!year.Replace())
            return;
        year.Close(year.Every("01-01 04-23 05-01 05-19 07-15 08-30 10-29"));
        year.Close(EidAlFitr(year.Year).SelectMany(first => Run(first, 3)));
        year.Close(EidAlAdha(year.Year).SelectMany(first => Run(first, 4)));
    }

    /// <summary>The library's weekend is Friday and Saturday, so it is silent on a Friday's feast.</summary>
    public static void Israel(HolidayYear year)
    {
        if (year.HasLunarDates)
            year.Close(JewishFeasts.Select(RoshHashanah(year.Year).AddDays));
    }

    private static DateOnly Vesak(int year) => Chinese(year, 4, 15);

    private static IEnumerable<DateOnly> EidAlFitr(int year) => Islamic(year, 10, 1);

    private static IEnumerable<DateOnly> EidAlAdha(int year) => Islamic(year, 12, 10);

    private static IEnumerable<DateOnly> Sighted(IEnumerable<DateOnly> inMecca) =>
        inMecca.Select(date => date.AddDays(SightingLagDays));

    /// <summary>The announced date where it is listed, because it differs or may differ from the estimate.</summary>
    private static IEnumerable<DateOnly> Announced(HolidayYear year, string dates, IEnumerable<DateOnly> estimate) =>
        year.Listed(dates) is { Length: > 0 } listed ? listed : estimate;
}
