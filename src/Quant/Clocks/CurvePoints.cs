using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Curves;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Clocks;

/// <summary>The points of the curves in model time. Variance runs to an expiry, so its carry is put there.</summary>
internal sealed class CurvePoints
{
    /// <summary>52 weeks: a span that has the same weekdays wherever it starts.</summary>
    public const int LastSpanDays = 364;

    // A weekend falls between some expiries and their deliveries: points days apart would have a wild forward rate.
    private const int MinGapDays = 5;

    private readonly List<int> expiries = [];
    private readonly List<int> deliveries = [];
    private readonly ImmutableArray<double> times;

    /// <summary>One point for each option, and one for each of the curves' corners that is clear of the rest.</summary>
    public CurvePoints(QuoteClock clock, FxCalendar calendar, List<ExpiryQuotes> options, FxCurves curves)
    {
        foreach (var option in options)
            Insert(expiries.Count, option.Expiry.DayNumber, option.Delivery.DayNumber);
        foreach (var corner in curves.CornerDays())
        {
            var expiry = calendar.ExpiryFor(DateOnly.FromDayNumber(corner));
            var day = expiry.DayNumber;
            var next = ~expiries.BinarySearch(day);
            if (next < 0)
                continue;
            var daysAfter = day - (next == 0 ? clock.Valuation.DayNumber : expiries[next - 1]);
            var daysBefore = next == expiries.Count ? MinGapDays : expiries[next] - day;
            if (Math.Min(daysAfter, daysBefore) >= MinGapDays)
                Insert(next, day, calendar.Spot(expiry).DayNumber);
        }

        // A last span, equal on both clocks and past every corner, makes the rate that holds for ever the market's.
        Insert(expiries.Count, expiries[^1] + LastSpanDays, deliveries[^1] + LastSpanDays);
        times = Map(expiries, clock.VolYears);
    }

    public DiscountCurve Sample(Func<DateOnly, double> logDiscountByDelivery) =>
        new(times, Map(deliveries, delivery => Math.Exp(logDiscountByDelivery(delivery))));

    private void Insert(int index, int expiry, int delivery)
    {
        expiries.Insert(index, expiry);
        deliveries.Insert(index, delivery);
    }

    private static ImmutableArray<double> Map(List<int> days, Func<DateOnly, double> figure) =>
        [.. days.ConvertAll(day => figure(DateOnly.FromDayNumber(day)))];
}
