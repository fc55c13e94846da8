using System.Collections.Immutable;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Settings;
using LsvStream.Quant.Conventions;

namespace LsvStream.Quant.Clocks;

/// <summary>The delivery and the weight of each day from a valuation date to a year past the last expiry.</summary>
internal sealed class DayTables
{
    // Far enough back for an option that has expired but not yet delivered, over the longest run of holidays.
    private const int PastDays = 14;

    public DayTables(FxCalendar calendar, DayWeights? weights, DateOnly valuation, DateOnly lastExpiry)
    {
        Valuation = valuation;
        LastExpiry = lastExpiry;
        var first = valuation.AddDays(-PastDays);
        var count = lastExpiry.DayNumber + CurvePoints.LastSpanDays - first.DayNumber + 1;
        DateOnly[] dates = [.. Enumerable.Range(0, count).Select(first.AddDays)];
        var lags = Array.ConvertAll(dates, date => Digit(date, calendar.Spot(date)));
        Deliveries = new(first, new(lags), calendar.SpotLag);
        WeekendWeight = weights?.Weekend ?? DayWeights.DefaultWeekend;
        Days = UnusualDays(calendar, weights, dates);
        Weighted = new(WeekendWeight, Days);
    }

    public DateOnly Valuation { get; }

    public DateOnly LastExpiry { get; }

    public DeliveryTable Deliveries { get; }

    public double WeekendWeight { get; }

    public ImmutableArray<WeightedDay> Days { get; }

    public WeightedTime Weighted { get; }

    /// <summary>A month's delivery fixes its expiry, so it can be later than that expiry's spot.</summary>
    public static DeliveryTable WithDelivery(DeliveryTable table, DateOnly expiry, DateOnly delivery)
    {
        if (table.Of(expiry) == delivery)
            return table;
        var lags = table.Lags.ToCharArray();
        lags[expiry.DayNumber - table.From.DayNumber] = Digit(expiry, delivery);
        return table with { Lags = new(lags) };
    }

    private static char Digit(DateOnly expiry, DateOnly delivery) =>
        DeliveryTable.Digits[Math.Min(delivery.DayNumber - expiry.DayNumber, DeliveryTable.Digits.Length - 1)];

    private static ImmutableArray<WeightedDay> UnusualDays(FxCalendar calendar, DayWeights? weights, DateOnly[] dates)
    {
        var events = (weights?.Dates?.Days ?? []).RemoveAll(day => day.Date < dates[0]);
        var holidayWeight = weights?.Holiday ?? DayWeights.DefaultHoliday;
        if (holidayWeight == 1)
            return events;
        var holidays = dates
            .Where(date => !FxDay.IsWeekend(date) && !calendar.AreBothOpen(date))
            .Select(date => new WeightedDay(date, holidayWeight));
        return [.. events.UnionBy(holidays, day => day.Date).OrderBy(day => day.Date)];
    }
}
