using LsvStream.Domain.Primitives;

namespace LsvStream.Files.Grids;

/// <summary>Decides whether a grid's bare numbers are in percent, from the size of its outright vols.</summary>
internal static class GridUnits
{
    /// <summary>A vol this many times below the rest is a decimal among percents.</summary>
    private const double SlipRatio = 25;

    /// <param name="vols">The ATM, call and put vols that carry no unit of their own.</param>
    /// <param name="pair">The pair.</param>
    /// <param name="saysPercent">The title or a column's name speaks of percent.</param>
    /// <returns>Null if the numbers leave a doubt.</returns>
    public static VolUnits? Infer(List<(double Vol, Place Place)> vols, CurrencyPair pair, bool saysPercent)
    {
        if (vols.Count == 0)
            return saysPercent ? VolUnits.Percent : null;
        var median = vols.Select(each => each.Vol).Order().ElementAt(vols.Count / 2);
        var (largestDecimal, smallestPercent) = CurrencyCodes.IsPegged(pair) ? (0.05, 0.5) : (1, 2);
        if (median <= largestDecimal)
            return saysPercent ? null : VolUnits.Decimal;
        if (median < smallestPercent && !saysPercent)
            return null;
        var slip = vols.FindIndex(each => each.Vol > 0 && each.Vol < median / SlipRatio);
        if (slip >= 0 && !CurrencyCodes.IsPegged(pair))
            throw vols[slip].Place.Error($"The vol {vols[slip].Vol} looks like a decimal, but the others are in percent.");
        return VolUnits.Percent;
    }
}
