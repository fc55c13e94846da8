using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Files.Names;

namespace LsvStream.Files.Grids;

/// <summary>A number that carries no unit of its own.</summary>
internal readonly record struct BareNumber(double Value, GridEntry Entry);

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

    /// <summary>A steep smile's spreads are half its vol, and so as decimals this many times below a percent.</summary>
    private const double DecimalSpreadRatio = 200;

    /// <summary>A butterfly of this share of the vol is a strangle's own vol, or is in percent.</summary>
    private const double LargestFlyShare = 0.9;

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
        var median = Median(vols);
        var isPegged = pair is { } known && CurrencyCodes.IsPegged(known);
        var bounds = isPegged ? Pegged : Floating;
        if (median <= bounds.LargestDecimal)
            return saysPercent ? null : VolUnits.Decimal;
        if (median < bounds.SmallestPercent && !saysPercent)
            return null;
        var slip = vols.FindIndex(vol => vol.Value > 0 && vol.Value < median / SlipRatio);
        if (slip >= 0 && !isPegged)
            throw vols[slip].Entry.Place.Error(
                $"The vol {vols[slip].Value} looks like a decimal, but the others are in percent.");
        return VolUnits.Percent;
    }

    public static VolUnits? OfRates(List<BareNumber> rates, bool saysPercent)
    {
        var largest = rates.Select(rate => Math.Abs(rate.Value)).DefaultIfEmpty().Max();
        return largest > LargestDecimalRate || saysPercent ? VolUnits.Percent : null;
    }

    /// <summary>Whether a family's numbers may well be in the other unit than the rest of their table.</summary>
    /// <param name="family">The family's numbers.</param>
    /// <param name="vols">The table's ATM, call and put vols.</param>
    /// <param name="units">The units of the rest.</param>
    public static bool AreOutOfLine(List<BareNumber> family, List<BareNumber> vols, VolUnits units)
    {
        if (family.TrueForAll(number => number.Value == 0))
            return false;
        return family[0].Entry.Series.Family switch
        {
            UnitFamily.OutrightVols => false,
            UnitFamily.SmileSpreads => vols.Count > 0 && SpreadsAreOutOfLine(family, Median(vols), units),
            // A percent among decimals is out of range, and is refused as any such quote is.
            _ => units == VolUnits.Percent && family.TrueForAll(CouldBeDecimal),
        };
    }

    private static bool SpreadsAreOutOfLine(List<BareNumber> spreads, double vol, VolUnits units)
    {
        if (units == VolUnits.Percent && spreads.Max(spread => Math.Abs(spread.Value)) < vol / DecimalSpreadRatio)
            return true;
        // A peg's wings can be several times its vol at the money.
        if (spreads[0].Entry.Pair is { } pair && CurrencyCodes.IsPegged(pair))
            return false;
        double Typical(PillarKind kind) => Median(spreads.FindAll(spread => spread.Entry.Series.Pillar.Kind == kind));
        return Typical(PillarKind.RiskReversal) > vol || Typical(PillarKind.Butterfly) > LargestFlyShare * vol;
    }

    private static bool CouldBeDecimal(BareNumber number)
    {
        var currency = number.Entry.Currency.GetValueOrDefault();
        var range = number.Entry.Series.Family switch
        {
            UnitFamily.NormalCaps => QuoteLimits.CapVol(currency, CapVolType.Normal),
            UnitFamily.BlackCaps => QuoteLimits.CapVol(currency, CapVolType.Black),
            _ => QuoteLimits.Rate(currency),
        };
        return range.Contains(number.Value);
    }

    /// <summary>The median size, or 0 of none.</summary>
    private static double Median(List<BareNumber> numbers) =>
        numbers.Select(number => Math.Abs(number.Value)).Order().ElementAtOrDefault(numbers.Count / 2);

    private sealed record VolBounds(double LargestDecimal, double SmallestPercent);
}
