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

    private readonly List<int> expiries = [], deliveries = [];
    private readonly ImmutableArray<double> times;

    /// <summary>One point for each option, and one for each of the curves' corners that is clear of the others.</summary>
    public ModelClock(DateOnly valuation, FxCalendar calendar, List<ExpiryQuotes> options, FxCurves curves)
    {
        foreach (var option in options)
            Insert(expiries.Count, option.Expiry.DayNumber, option.Delivery.DayNumber);
        foreach (var corner in curves.CornerDays())
        {
            var expiry = calendar.ExpiryFor(DateOnly.FromDayNumber(corner));
            var (day, next) = (expiry.DayNumber, ~expiries.BinarySearch(expiry.DayNumber));
            if (next >= 0 && day - (next == 0 ? valuation.DayNumber : expiries[next - 1]) >= MinGapDays
                && (next == expiries.Count || expiries[next] - day >= MinGapDays))
                Insert(next, day, calendar.Spot(expiry).DayNumber);
        }

        // A last span of 52 weeks, equal on both clocks and past every corner, makes the rate that holds for ever the market's.
        Insert(expiries.Count, expiries[^1] + 364, deliveries[^1] + 364);
        times = Map(expiries, date => valuation.YearsTo(date));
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
