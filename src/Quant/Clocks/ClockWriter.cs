using System.Collections.Immutable;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;
using LsvStream.Quant.Curves;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Clocks;

/// <summary>Writes the clock that a model publishes.</summary>
internal static class ClockWriter
{
    public static ModelClock Write(QuoteClock clock, DayTables tables, ImmutableArray<Smile> smiles, FxCurves curves)
    {
        // Past the last expiry a year of weighted time is a year of model time, whatever the last span held.
        var beyond = smiles[^1].Expiry.AddDays(CurvePoints.LastSpanDays);
        var expiries = smiles.Select(smile => smile.Expiry).Append(beyond);
        var knots = expiries.Select(expiry => new ClockKnot(clock.Cut.On(expiry), clock.VolYears(expiry)));

        // The curves are log-linear between their corners, so these points give every delivery exactly.
        var corners = curves.CornerDays().ConvertAll(DateOnly.FromDayNumber).FindAll(day => day > curves.SpotDate);
        corners.Add(corners.LastOrDefault(curves.SpotDate).AddDays(CurvePoints.LastSpanDays));
        ImmutableArray<double> years = [.. corners.Select(corner => curves.SpotDate.YearsTo(corner))];
        DiscountCurve ByDelivery(Func<DateOnly, double> logDiscount) =>
            new(years, [.. corners.Select(corner => Math.Exp(logDiscount(corner)))]);

        return new()
        {
            Cut = clock.Cut,
            VolTime = clock.VolTime,
            Knots = [new(clock.Now, 0), .. knots],
            WeekendWeight = tables.WeekendWeight,
            Days = tables.Days,
            Deliveries = smiles.Aggregate(
                tables.Deliveries, (table, smile) => DayTables.WithDelivery(table, smile.Expiry, smile.Delivery)),
            Domestic = ByDelivery(curves.LogDomestic),
            Foreign = ByDelivery(curves.LogForeign),
        };
    }
}
