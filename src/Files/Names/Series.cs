using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Files.Names;

internal enum Measure
{
    Vol,
    Spot,
    Points,
    Outright,
    Deposit,

    /// <summary>Up to a year it has one payment, and so is read as a deposit.</summary>
    Swap,
    Zero,

    /// <summary>
    /// A rate that does not say how it compounds. It is read as a zero rate, as pricing formulas take.
    /// </summary>
    PlainRate,
    NormalCap,
    BlackCap,
}

/// <summary>The series that a table writes in one unit, which need not be that of its others.</summary>
internal enum UnitFamily
{
    OutrightVols,

    /// <summary>Risk reversals and butterflies.</summary>
    SmileSpreads,
    Rates,
    NormalCaps,
    BlackCaps,

    /// <summary>Spot, points and outrights.</summary>
    Prices,
}

internal enum PairSide
{
    Domestic,
    Foreign,
}

/// <summary>What a column or a row is a price of, as far as its name tells.</summary>
internal sealed record Series(Measure Measure)
{
    /// <summary>The point of the smile, for a vol.</summary>
    public Pillar Pillar { get; init; }

    /// <summary>A rate's currency, or the currency that a call or a put is on.</summary>
    public Currency? Currency { get; init; }

    /// <summary>Stands for the currency in a name such as <c>r_dom</c>.</summary>
    public PairSide? Side { get; init; }

    public CurrencyPair? Pair { get; init; }

    public Tenor? Tenor { get; init; }

    /// <summary>What a vendor's code is quoted in, which decides where the numbers leave a doubt.</summary>
    public VolUnits? UsualUnits { get; init; }

    /// <summary>Whether its numbers are vols or rates, and so may be in percent.</summary>
    public bool IsDecimal => Measure is not (Measure.Spot or Measure.Points or Measure.Outright);

    public bool IsRate => Measure is Measure.Deposit or Measure.Swap or Measure.Zero or Measure.PlainRate;

    public bool NeedsPair => Measure == Measure.Vol || !IsDecimal || Currency is null;

    public bool IsOutrightVol =>
        Measure == Measure.Vol && Pillar.Kind is PillarKind.Atm or PillarKind.Call or PillarKind.Put;

    public UnitFamily Family => Measure switch
    {
        Measure.Vol => IsOutrightVol ? UnitFamily.OutrightVols : UnitFamily.SmileSpreads,
        Measure.NormalCap => UnitFamily.NormalCaps,
        Measure.BlackCap => UnitFamily.BlackCaps,
        _ => IsRate ? UnitFamily.Rates : UnitFamily.Prices,
    };
}
