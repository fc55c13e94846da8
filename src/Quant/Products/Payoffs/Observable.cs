using System.Collections.Immutable;
using LsvStream.Domain.Clocks;

namespace LsvStream.Quant.Products.Payoffs;

/// <summary>Something that the model must supply.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Time">The model time at which it is read.</param>
/// <param name="Term">The term of a floating rate, in years.</param>
internal readonly record struct Observable(ObservableKind Kind, double Time, double Term = 0)
{
    public const double MonthsAYear = 12;

    /// <summary>Spot and then the discount factor, for each time in turn.</summary>
    public static ImmutableArray<Observable> SpotAndDiscount(params IEnumerable<double> times) =>
    [
        .. times.SelectMany(time =>
            new Observable[] { new(ObservableKind.Spot, time), new(ObservableKind.Discount, time) }),
    ];

    /// <summary>Spot at each fixing, and then the discount factor at the last.</summary>
    public static ImmutableArray<Observable> SpotsThenDiscount(ClockPoint[] fixings) =>
    [
        .. fixings.Select(fixing => new Observable(ObservableKind.Spot, fixing.Time)),
        new(ObservableKind.Discount, fixings[^1].Time),
    ];
}

internal enum ObservableKind
{
    /// <summary>The model's spot, which <see cref="ClockPoint.SpotScale"/> turns into a fixing.</summary>
    Spot,

    /// <summary>The path's domestic discount factor, before <see cref="ClockPoint.DiscountScale"/>.</summary>
    Discount,

    /// <summary>The simply compounded domestic rate.</summary>
    FloatingRate,

    /// <summary>The random part of the domestic short rate.</summary>
    DomesticFactor,

    /// <summary>The random part of the foreign short rate.</summary>
    ForeignFactor,

    /// <summary>The variance factor V.</summary>
    Variance,

    /// <summary>V where the step that holds the time began, which says nothing of the moves after it.</summary>
    KnownVariance,

    /// <summary>M, the sum of the random parts of the moves in ln S: a martingale.</summary>
    RandomMove,

    /// <summary>Q, the variance of M so far, which makes M² − Q a martingale too.</summary>
    MoveVariance,

    /// <summary>N, the sum of the surprises in V to the end of the step that holds the time.</summary>
    FactorSurprise,

    /// <summary>How far ln S lies off the straight line through its step, in deviations of that step.</summary>
    Bridge,

    /// <summary>The highest spot from today on, watched continuously.</summary>
    High,

    Low,
}
