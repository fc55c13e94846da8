using System.Collections.Immutable;
using LsvStream.Domain.Conventions;

namespace LsvStream.Domain.Clocks;

/// <summary>Time in which each FX day counts by its weight, evenly through its hours.</summary>
internal sealed class WeightedTime
{
    private const int WeekdaysInWeek = 5;

    private readonly double weekendWeight;
    private readonly ImmutableArray<WeightedDay> days;
    private readonly int[] dayNumbers;

    // What the days before each of them weigh beyond their days of the week.
    private readonly double[] extraBefore;

    /// <summary>The days are in order.</summary>
    public WeightedTime(double weekendWeight, ImmutableArray<WeightedDay> days)
    {
        this.weekendWeight = weekendWeight;
        this.days = days;
        dayNumbers = [.. days.Select(day => day.Date.DayNumber)];
        extraBefore = new double[days.Length + 1];
        for (var k = 0; k < days.Length; k++)
            extraBefore[k + 1] = extraBefore[k] + Extra(days[k], FxDay.Close(days[k].Date));
    }

    /// <summary>The weighted days between two instants.</summary>
    public double Between(DateTimeOffset start, DateTimeOffset end)
    {
        var elapsed = (end - start).TotalDays;
        var weekdays = TimeSpan.FromTicks(WeekdayTicks(end) - WeekdayTicks(start)).TotalDays;
        return weekdays + weekendWeight * (elapsed - weekdays) + (ExtraUpTo(end) - ExtraUpTo(start));
    }

    /// <summary>Day 0 was a Monday. Clocks change at weekends, so every weekday has 24 hours.</summary>
    private static long WeekdayTicks(DateTimeOffset instant)
    {
        var date = FxDay.Containing(instant);
        var (weeks, dayOfWeek) = Math.DivRem(date.DayNumber, FxDay.DaysInWeek);
        var wholeDays = WeekdaysInWeek * weeks + Math.Min(dayOfWeek, WeekdaysInWeek);
        var today = FxDay.IsWeekend(date) ? TimeSpan.Zero : instant - FxDay.Open(date);
        return wholeDays * TimeSpan.TicksPerDay + today.Ticks;
    }

    private double ExtraUpTo(DateTimeOffset instant)
    {
        var found = dayNumbers.AsSpan().BinarySearch(FxDay.Containing(instant).DayNumber);
        return found < 0 ? extraBefore[~found] : extraBefore[found] + Extra(days[found], instant);
    }

    private double Extra(WeightedDay day, DateTimeOffset until)
    {
        var usual = FxDay.IsWeekend(day.Date) ? weekendWeight : 1;
        return (day.Weight - usual) * (until - FxDay.Open(day.Date)).TotalDays;
    }
}
