using System.Collections.Immutable;

namespace LsvStream.Quant.Products.Payoffs;

/// <summary>What a unit is still to pay. It declares what it observes, and knows nothing of the model.</summary>
internal abstract class Payoff(ImmutableArray<Observable> observables)
{
    public ImmutableArray<Observable> Observables { get; } = observables;

    /// <summary>The model time of its last observation.</summary>
    public double LastTime { get; } = observables.Max(observable => observable.Time);

    public double LastDay => Math.Round(LastTime * Observable.DaysAYear);

    /// <summary>The time, not before <see cref="LastTime"/>, that chooses its paths and its controls.</summary>
    /// <remarks>A trade's payoffs for today and for a later day share it, so that theta is free of noise.</remarks>
    public double Horizon { get => Math.Max(field, LastTime); set; }

    /// <summary>The time whose spread of spot is the scale on which the value bends.</summary>
    public virtual double TypicalTime => LastTime;

    /// <summary>Whether a path's payment jumps at some level of spot.</summary>
    public virtual bool HasJumps => false;

    /// <summary>A payoff that it cannot be worth more than, if there is one.</summary>
    public virtual Payoff? Ceiling => null;

    /// <summary>How far spot can fall and rise, as shares of itself, before a barrier ends this formula.</summary>
    public virtual (double Down, double Up) Room => (1, double.PositiveInfinity);

    /// <summary>Writes each path's discounted payments to <paramref name="value"/>.</summary>
    /// <param name="rows">One row of paths for each of <see cref="Observables"/>, in order.</param>
    /// <param name="scale">Multiplies every exchange rate in the rows, as a move in today's spot would.</param>
    /// <param name="value">The result.</param>
    public abstract void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value);
}

/// <summary>A payoff with a choice in it, which must see paths before it can be evaluated on others.</summary>
internal interface ILearnsFromPaths
{
    /// <summary>Learns from blocks of paths, each with a row for every observable.</summary>
    void Learn(IReadOnlyList<Floats[][]> blocks);
}
