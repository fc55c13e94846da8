using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Conventions;

[JsonConverter(typeof(CamelCaseEnumConverter<DayCount>))]
internal enum DayCount
{
    Act360,

    /// <summary>Act/365 Fixed, which is also the model's clock.</summary>
    Act365,

    /// <summary>30/360, bond basis.</summary>
    Thirty360,
}

internal static class DayCounts
{
    public const double DaysInYear = 365;

    private const double MoneyMarketYear = 360;
    private const int BondMonth = 30;
    private const int MonthsInYear = 12;

    public static double Years(this DayCount dayCount, DateOnly start, DateOnly end) => dayCount switch
    {
        DayCount.Act360 => (end.DayNumber - start.DayNumber) / MoneyMarketYear,
        DayCount.Act365 => start.YearsTo(end),
        DayCount.Thirty360 => BondBasisDays(start, end) / MoneyMarketYear,
    };

    /// <summary>Act/365 years.</summary>
    public static double YearsTo(this DateOnly start, DateOnly end) => (end.DayNumber - start.DayNumber) / DaysInYear;

    private static int BondBasisDays(DateOnly start, DateOnly end)
    {
        var startDay = Math.Min(start.Day, BondMonth);
        var endDay = startDay == BondMonth ? Math.Min(end.Day, BondMonth) : end.Day;
        var months = MonthsInYear * (end.Year - start.Year) + end.Month - start.Month;
        return BondMonth * months + endDay - startDay;
    }
}
