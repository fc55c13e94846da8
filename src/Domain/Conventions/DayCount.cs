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
    public static double Years(this DayCount dayCount, DateOnly start, DateOnly end) => dayCount switch
    {
        DayCount.Act360 => (end.DayNumber - start.DayNumber) / 360.0,
        DayCount.Act365 => start.YearsTo(end),
        _ => BondBasisDays(start, end) / 360.0,
    };

    /// <summary>Act/365 years.</summary>
    public static double YearsTo(this DateOnly start, DateOnly end) => (end.DayNumber - start.DayNumber) / 365.0;

    private static int BondBasisDays(DateOnly start, DateOnly end)
    {
        var startDay = Math.Min(start.Day, 30);
        var endDay = startDay == 30 ? Math.Min(end.Day, 30) : end.Day;
        return 360 * (end.Year - start.Year) + 30 * (end.Month - start.Month) + endDay - startDay;
    }
}
