using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Products.Lifecycle;

/// <summary>What a trade may know of the market when it sorts its past from its future.</summary>
/// <param name="Date">The valuation date.</param>
/// <param name="Spot">Spot.</param>
/// <param name="Domestic">The domestic curve.</param>
/// <param name="Foreign">The foreign curve.</param>
/// <param name="Deviation">The rough standard deviation of ln S so many days ahead.</param>
internal sealed record Today(DateOnly Date, double Spot, DiscountCurve Domestic, DiscountCurve Foreign, Func<int, double> Deviation)
{
    public int DaysTo(DateOnly date) => date.DayNumber - Date.DayNumber;

    /// <summary>The value of one unit of either currency paid on a day, in that currency.</summary>
    public double Bond(bool isForeign, int day) => (isForeign ? Foreign : Domestic).Discount(Math.Max(0, day) / Observable.DaysAYear);

    /// <summary>Whether a date's fixing has happened: it is past, or it is today and the rate is known.</summary>
    public bool HasFixed(Trade trade, DateOnly date) => date < Date || (date == Date && trade.PastFixings?.ContainsKey(date) == true);

    public static Result<double> Fixing(Trade trade, DateOnly date) =>
        trade.PastFixings is { } known && known.TryGetValue(date, out var rate)
            ? rate
            : Failure.MissingData($"The {trade.Pair} fixing of {date:O} is missing: send it, or give it in 'pastFixings'.");
}
