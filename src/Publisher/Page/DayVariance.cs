using LsvStream.Domain.Clocks;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;

namespace LsvStream.Publisher.Page;

/// <summary>The at-the-money variance that a model's clock gives to one FX day.</summary>
/// <param name="Date">The date on which the day ends.</param>
/// <param name="Variance">Of log spot. Today has only what is left of it.</param>
/// <param name="IsWeekend">Whether it is a Saturday or a Sunday.</param>
/// <param name="Weight">The weight of a holiday or an event; null on any other day.</param>
internal sealed record DayVariance(DateOnly Date, float Variance, bool IsWeekend, double? Weight)
{
    /// <summary>A quarter: more bars than this cannot be told apart.</summary>
    private const int DaysShown = 92;

    /// <summary>From the valuation date. Empty when the model has no clock, or no quotes to give it a level.</summary>
    public static DayVariance[] Of(ModelDocument model)
    {
        if (model.Clock is not { } published || model.Fit.Quotes.IsEmpty)
            return [];
        var clock = TradingClock.Of(model);
        var variance = new AtmVariance(model);
        double Until(DateTimeOffset instant) => variance.At(clock.TimeOf(instant));
        DayVariance On(DateOnly date) => new(
            date,
            Variance: (float)(Until(FxDay.Close(date)) - Until(FxDay.Open(date))),
            FxDay.IsWeekend(date),
            published.Days.Where(day => day.Date == date).Select(day => (double?)day.Weight).FirstOrDefault());
        return [.. Enumerable.Range(0, DaysShown).Select(model.ValuationDate.AddDays).Select(On)];
    }
}
