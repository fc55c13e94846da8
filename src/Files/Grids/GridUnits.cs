using LsvStream.Domain.Primitives;
using LsvStream.Files.Names;

namespace LsvStream.Files.Grids;

/// <summary>A number that carries no unit of its own.</summary>
internal readonly record struct BareNumber(double Value, Place Place);

/// <summary>
/// Decides from their size whether a table's bare numbers are in percent. Null means that they leave a doubt.
/// </summary>
internal static class GridUnits
{
    /// <summary>A vol this many times below the rest is a decimal among percents.</summary>
    private const double SlipRatio = 25;

    /// <summary>
    /// Few rates pass 100%. Below that a rate of 0.5 may be the yen's in percent or the lira's as it is.
    /// </summary>
    private const double LargestDecimalRate = 1;

    /// <summary>No floating pair's vol passes 100%, or stays under 2%.</summary>
    private static readonly VolBounds Floating = new(LargestDecimal: 1, SmallestPercent: 2);

    private static readonly VolBounds Pegged = new(LargestDecimal: 0.05, SmallestPercent: 0.5);

    /// <param name="vols">The ATM, call and put vols.</param>
    /// <param name="pair">The pair, if it is known.</param>
    /// <param name="saysPercent">The title or a column's name speaks of percent.</param>
    public static VolUnits? OfVols(List<BareNumber> vols, CurrencyPair? pair, bool saysPercent)
    {
        if (vols.Count == 0)
            return saysPercent ? VolUnits.Percent : null;
        var median = vols.Select(vol => vol.Value).Order().ElementAt(vols.Count / 2);
        var isPegged = pair is { } known && CurrencyCodes.IsPegged(known);
        var bounds = isPegged ? Pegged : Floating;
        if (median <= bounds.LargestDecimal)
            return saysPercent ? null : VolUnits.Decimal;
        if (median < bounds.SmallestPercent && !saysPercent)
            return null;
        var slip = vols.FindIndex(vol => vol.Value > 0 && vol.Value < median / SlipRatio);
        if (slip >= 0 && !isPegged)
            throw vols[slip].Place.Error(
                $"The vol {vols[slip].Value} looks like a decimal, but the others are in percent.");
        return VolUnits.Percent;
    }

    public static VolUnits? OfRates(List<BareNumber> rates, bool saysPercent)
    {
        var largest = rates.Select(rate => Math.Abs(rate.Value)).DefaultIfEmpty().Max();
        return largest > LargestDecimalRate || saysPercent ? VolUnits.Percent : null;
    }

    private sealed record VolBounds(double LargestDecimal, double SmallestPercent);
}
