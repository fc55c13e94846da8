using System.Collections.Immutable;

namespace LsvStream.Quant.Products.Payoffs;

/// <summary>What a unit is still to pay. It declares what it observes, and knows nothing of the model.</summary>
internal abstract class Payoff(ImmutableArray<Observable> observables)
{
    public ImmutableArray<Observable> Observables { get; } = observables;

    /// <summary>The model time of its last observation.</summary>
    public double LastTime { get; } = observables.Max(observable => observable.Time);

    /// <summary>The time, not before <see cref="LastTime"/>, that chooses its paths and its controls.</summary>
    /// <remarks>A trade's payoffs for today and for a later day share it, so that theta is free of noise.</remarks>
    public double Horizon { get => Math.Max(field, LastTime); set; }

    /// <summary>The time whose spread of spot is the scale on which the value bends.</summary>
    public virtual double TypicalTime => LastTime;

    /// <summary>Whether a path's payment jumps at some level of spot.</summary>
    public virtual bool HasJumps => false;

    /// <summary>The share of the paths that it is valued on. Each fixing costs as much as a vanilla.</summary>
    public virtual double PathShare => 0.25;

    /// <summary>How many rows of gains <see cref="EvaluateHedged"/> gives. They serve as controls.</summary>
    public virtual int Hedges => 0;

    /// <summary>A payoff that it cannot be worth more than, if there is one.</summary>
    public virtual Payoff? Ceiling => null;

    /// <summary>The same payments, without observing what only its hedges need.</summary>
    public virtual Payoff Unhedged => this;

    /// <summary>The payoff that differences are taken of: unhedged, and with any jumps spread wider.</summary>
    public virtual Payoff Softened => this;

    /// <summary>How far spot can move before a barrier ends this formula.</summary>
    public virtual SpotRoom Room => new(Down: 1, Up: double.PositiveInfinity);

    /// <summary>Writes each path's discounted payments to <paramref name="value"/>.</summary>
    /// <param name="rows">One row of paths for each of <see cref="Observables"/>, in order.</param>
    /// <param name="scale">Multiplies every exchange rate in the rows, as a move in today's spot would.</param>
    /// <param name="value">The result.</param>
    public abstract void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value);

    /// <summary>As <see cref="Evaluate"/> on today's spot, with the gains of hedges, whose means are zero.</summary>
    public virtual void EvaluateHedged(ReadOnlySpan<Floats[]> rows, Floats[] value, ReadOnlySpan<Floats[]> gains) =>
        Evaluate(rows, scale: 1, value);
}

/// <summary>A fall and a rise of spot, as shares of itself.</summary>
internal readonly record struct SpotRoom(double Down, double Up);

/// <summary>A payoff with a choice in it, which must see paths before it can be evaluated on others.</summary>
internal interface ILearnsFromPaths
{
    /// <summary>Learns from blocks of paths, each with a row for every observable.</summary>
    void Learn(IReadOnlyList<Floats[][]> blocks);
}

/// <summary>A payoff that knows how each path's payments answer the spots that it observes.</summary>
internal interface IHasSlopes
{
    /// <summary>Writes each path's derivative of its discounted payments in ln S.</summary>
    /// <param name="rows">One row of paths for each observable, in order.</param>
    /// <param name="slopes">One row for each observable that is a spot, in order.</param>
    void Differentiate(ReadOnlySpan<Floats[]> rows, ReadOnlySpan<Floats[]> slopes);
}
