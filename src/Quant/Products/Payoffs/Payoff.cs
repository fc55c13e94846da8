using System.Collections.Immutable;

namespace LsvStream.Quant.Products.Payoffs;

/// <summary>What a unit of notional is still to pay. It declares what it observes, and knows nothing of the model.</summary>
internal abstract class Payoff(ImmutableArray<Observable> observables)
{
    public ImmutableArray<Observable> Observables { get; } = observables;

    public int LastDay { get; } = observables.Max(observable => observable.Day);

    /// <summary>The day whose spread of spot is the scale on which the value bends.</summary>
    public virtual int TypicalDay => LastDay;

    /// <summary>Whether a path's payment jumps at some level of spot.</summary>
    public virtual bool HasJumps => false;

    /// <summary>How far spot can fall and rise, as shares of itself, before a barrier ends this payoff's formula.</summary>
    public virtual (double Down, double Up) Room => (1, double.PositiveInfinity);

    /// <summary>Writes each path's discounted payments to <paramref name="value"/>.</summary>
    /// <param name="rows">One row of paths for each of <see cref="Observables"/>, in order.</param>
    /// <param name="scale">Multiplies every exchange rate in the rows, as a move in today's spot would.</param>
    /// <param name="value">The result.</param>
    public abstract void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value);
}

/// <summary>Something that the model must supply, <paramref name="Day"/> days after the valuation date.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Day">When.</param>
/// <param name="Months">The term of a floating rate.</param>
internal readonly record struct Observable(ObservableKind Kind, int Day, int Months = 0)
{
    public const double DaysAYear = 365;

    /// <summary>Spot and then the discount factor, for each day in turn.</summary>
    public static ImmutableArray<Observable> SpotAndDiscount(params IEnumerable<int> days) =>
        [.. days.SelectMany(day => new Observable[] { new(ObservableKind.Spot, day), new(ObservableKind.Discount, day) })];
}

internal enum ObservableKind
{
    Spot,

    /// <summary>The path's domestic discount factor back to today.</summary>
    Discount,

    /// <summary>The highest spot from today on, watched continuously.</summary>
    High,

    Low,

    /// <summary>The simply compounded domestic rate.</summary>
    FloatingRate,
}
