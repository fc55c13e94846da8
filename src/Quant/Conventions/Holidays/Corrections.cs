using static LsvStream.Quant.Conventions.Holidays.MovableDays;

namespace LsvStream.Quant.Conventions.Holidays;

/// <summary>Where QLNet 1.13.2 differs from today's law or from the banks' practice, outside Asia.</summary>
internal static class Corrections
{
    // Days after Easter Sunday.
    private const int CarnivalMonday = -48;
    private const int MaundyThursday = -3;
    private const int GreatPrayerDay = 26;
    private const int WhitMonday = 50;

    /// <summary>The Federal Reserve does not move a Saturday's Juneteenth to the Friday.</summary>
    public static void UnitedStates(HolidayYear year) => year.Open(year.On(6, 18));

    /// <summary>Banks settle on Easter Monday.</summary>
    public static void Canada(HolidayYear year) => year.Open(Easter(year.Year).AddDays(1));

    /// <summary>New South Wales makes up a weekend's Anzac Day in these years.</summary>
    public static void Australia(HolidayYear year) => year.Close(year.Listed("2026-04-27 2027-04-26"));

    /// <summary>National Day, 6 June, took the place of Whit Monday.</summary>
    public static void Sweden(HolidayYear year)
    {
        var whitMonday = Easter(year.Year).AddDays(WhitMonday);
        if (year.Year >= 2005 && whitMonday != year.On(6, 6))
            year.Open(whitMonday);
    }

    public static void Denmark(HolidayYear year)
    {
        if (year.Year >= 2024)
            year.Open(Easter(year.Year).AddDays(GreatPrayerDay));
    }

    /// <summary>Christmas Eve.</summary>
    public static void Poland(HolidayYear year)
    {
        if (year.Year >= 2025)
            year.Close(year.On(12, 24));
    }

    /// <summary>Good Friday, then Epiphany and Saint John's Day.</summary>
    public static void Romania(HolidayYear year)
    {
        if (year.Year >= 2018)
            year.Close(OrthodoxEaster(year.Year).AddDays(-2));
        if (year.Year >= 2024)
            year.Close(year.Every("01-06 01-07"));
    }

    /// <summary>The New Year holidays run to 8 January.</summary>
    public static void Russia(HolidayYear year)
    {
        if (year.Year >= 2013)
            year.Close(year.Every("01-06 01-08"));
    }

    /// <summary>Black Awareness Day.</summary>
    public static void Brazil(HolidayYear year)
    {
        if (year.Year >= 2024)
            year.Close(year.On(11, 20));
    }

    /// <summary>The banks' own holiday.</summary>
    public static void Chile(HolidayYear year) => year.Close(year.On(12, 31));

    /// <summary>New Year's Day does not move, and nor does a Monday's Independence of Cartagena.</summary>
    public static void Colombia(HolidayYear year)
    {
        year.Open(year.On(1, 2));
        if (year.On(11, 11).DayOfWeek != DayOfWeek.Monday)
            return;
        year.Close(year.On(11, 11));
        year.Open(year.On(11, 18));
    }

    /// <summary>With the bank workers' day, 6 November. The bridge days of each year's decree are missing.</summary>
    public static void Argentina(HolidayYear year)
    {
        static DateOnly ToMonday(DateOnly date) => date.AddDays(date.DayOfWeek switch
        {
            DayOfWeek.Tuesday => -1,
            DayOfWeek.Wednesday => -2,
            DayOfWeek.Thursday => 4,
            DayOfWeek.Friday => 3,
            _ => 0,
        });

        if (!year.Replace())
            return;
        year.Close(year.Every("01-01 03-24 04-02 05-01 05-25 06-20 07-09 11-06 12-08 12-25"));
        year.Close(year.Every("06-17 08-17 10-12 11-20").Select(ToMonday));
        year.Close(HolidayYear.Run(Easter(year.Year).AddDays(CarnivalMonday), 2));
        year.Close(HolidayYear.Run(Easter(year.Year).AddDays(MaundyThursday), 2));
    }
}
