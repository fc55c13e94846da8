using System.Collections.Immutable;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Curves;

/// <summary>The points of the published curves. Variance runs to an expiry, so its delivery's carry is put there.</summary>
internal sealed class ModelClock
{
    // A weekend falls between some expiries and their deliveries, so two points days apart would have a wild forward rate.
    private const int MinGapDays = 5;

    private readonly ImmutableArray<double> times;
    private readonly DateOnly[] deliveries;

    /// <summary>One point for each option, and one for each of the curves' corners that is clear of the others.</summary>
    public ModelClock(DateOnly valuation, FxCalendar calendar, IEnumerable<ExpiryQuotes> options, IEnumerable<DateOnly> corners)
    {
        var points = new SortedList<int, int>();
        foreach (var (expiry, delivery, _) in options)
            points[expiry.DayNumber] = delivery.DayNumber;
        foreach (var corner in corners.Select(date => date.DayNumber).Distinct().Order())
        {
            var expiry = calendar.ExpiryFor(DateOnly.FromDayNumber(corner));
            if (expiry.DayNumber >= valuation.DayNumber + MinGapDays && IsClear(points, expiry.DayNumber))
                points[expiry.DayNumber] = calendar.Spot(expiry).DayNumber;
        }

        // A last span of 52 weeks, equal on both clocks and past every corner, makes the rate that holds for ever the market's.
        var (lastExpiry, lastDelivery) = (points.Keys[^1], points.Values[^1]);
        points[lastExpiry + 364] = lastDelivery + 364;
        times = [.. points.Keys.Select(day => valuation.YearsTo(DateOnly.FromDayNumber(day)))];
        deliveries = [.. points.Values.Select(DateOnly.FromDayNumber)];
    }

    public DiscountCurve Sample(Func<DateOnly, double> logDiscountByDelivery) =>
        new(times, [.. deliveries.Select(delivery => Math.Exp(logDiscountByDelivery(delivery)))]);

    private static bool IsClear(SortedList<int, int> points, int day)
    {
        for (var near = day - MinGapDays + 1; near < day + MinGapDays; near++)
        {
            if (points.ContainsKey(near))
                return false;
        }
        return true;
    }
}
