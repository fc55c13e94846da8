using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Quant.Conventions.Holidays;

namespace LsvStream.Quant.Conventions;

/// <summary>The days on which payments settle, and the market's rules for moving between them.</summary>
internal sealed class BusinessCalendar(Func<DateOnly, bool> isHoliday)
{
    public static BusinessCalendar Of(Currency currency, CurrencySettings? settings = null)
    {
        var table = HolidayTable.Of(currency);
        var added = settings?.Holidays ?? new();
        var removed = settings?.BusinessDays ?? new();
        return new(date => added.Contains(date) || (table?.IsHoliday(date) == true && !removed.Contains(date)));
    }

    /// <summary>The days that are business days in both calendars.</summary>
    public BusinessCalendar And(BusinessCalendar other) => new(date => isHoliday(date) || !other.IsBusinessDay(date));

    public bool IsBusinessDay(DateOnly date) => !FxDay.IsWeekend(date) && !isHoliday(date);

    public DateOnly Following(DateOnly date) => Roll(date, 1);

    public DateOnly AddBusinessDays(DateOnly date, int count)
    {
        for (var i = 0; i < count; i++)
            date = Following(date.AddDays(1));
        return date;
    }

    /// <summary>Months roll by modified following, and from one month's last business day to another's.</summary>
    public DateOnly AddMonths(DateOnly date, int months)
    {
        var target = date.AddMonths(months);
        if (Following(date.AddDays(1)).Month != date.Month)
            return Roll(new(target.Year, target.Month, DateTime.DaysInMonth(target.Year, target.Month)), -1);
        var following = Following(target);
        return following.Month == target.Month ? following : Roll(target, -1);
    }

    /// <summary>Days and weeks are calendar days, rolled to the following business day.</summary>
    public DateOnly Add(DateOnly date, Tenor tenor) =>
        tenor.Unit == TenorUnit.Month ? AddMonths(date, tenor.Count) : Following(date.AddUnadjusted(tenor));

    private DateOnly Roll(DateOnly date, int direction)
    {
        while (!IsBusinessDay(date))
            date = date.AddDays(direction);
        return date;
    }
}

internal static class TenorDates
{
    public static DateOnly AddUnadjusted(this DateOnly date, Tenor tenor) => tenor.Unit switch
    {
        TenorUnit.Month => date.AddMonths(tenor.Count),
        TenorUnit.Week => date.AddDays(FxDay.DaysInWeek * tenor.Count),
        _ => date.AddDays(tenor.Count),
    };
}
