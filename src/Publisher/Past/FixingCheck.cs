using LsvStream.Domain.Models;

namespace LsvStream.Publisher.Past;

/// <summary>Judges a fixing by the spot of its time.</summary>
/// <param name="model">Gives today's spot.</param>
/// <param name="spots">The record of spot.</param>
/// <param name="tolerance">How far outside the range around its day a fixing may lie, as a share of it.</param>
internal sealed class FixingCheck(ModelDocument model, SpotRecord spots, double tolerance)
{
    /// <summary>In log spot: more than any major pair has moved in a day, bar the end of a peg.</summary>
    private const double SuddenMove = 0.25;

    /// <summary>In log spot per root year: three standard deviations at a vol of 25%.</summary>
    private const double GradualMove = 0.75;

    private const double DaysAYear = 365;

    private readonly Dictionary<DateOnly, double[]> ratesAround = [];

    /// <param name="date">The fixing's date.</param>
    /// <param name="rate">Its rate.</param>
    /// <param name="wasSuspect">The last verdict, which stands once the record has dropped the day.</param>
    public bool IsSuspect(DateOnly date, double rate, bool wasSuspect)
    {
        if (!ratesAround.TryGetValue(date, out var rates))
        {
            rates = [.. spots.RatesAround(date).Order()];
            ratesAround[date] = rates;
        }
        if (rates.Length > 0)
            return rate < rates[0] / (1 + tolerance) || rate > rates[^1] * (1 + tolerance);
        var years = (model.ValuationDate.DayNumber - date.DayNumber) / DaysAYear;
        return wasSuspect || Math.Abs(Math.Log(rate / model.Spot)) > SuddenMove + GradualMove * Math.Sqrt(years);
    }
}
