using System.Runtime.CompilerServices;
using LsvStream.Domain.Trades;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products.Strips;

/// <summary>A strip's rough Black–Scholes value, by x = ln(S/F) and by how much of its target is left.</summary>
/// <remarks>It only sizes a hedge, whose mean gain is zero however rough the lattice is.</remarks>
internal sealed class StripLattice
{
    /// <summary>Values of x. A monthly move spans more than one of them in a five-year strip.</summary>
    public const int Nodes = 64;

    /// <summary>Values of the target left, from next to none to all: a whole number of registers.</summary>
    public const int Levels = 16;

    /// <summary>How far x reaches, in standard deviations at the last fixing.</summary>
    private const double Reach = 3.2;

    /// <summary>The most variance that one explicit step takes, in squared spacings. Above 1 it is unstable.</summary>
    private const double MaxStepVariance = 0.8;

    /// <summary>Stands for 0, from which diffusion would make denormal numbers, which are slow.</summary>
    private const float NextToNothing = 1e-18f;

    private readonly StripTerms terms;
    private readonly double[] moneyness;
    private Floats[] values = new Floats[Nodes * Levels / Count];
    private Floats[] vegas = new Floats[Nodes * Levels / Count];
    private Floats[] scratch = new Floats[Nodes * Levels / Count];

    /// <summary>Starts after the last fixing, where nothing is left to pay.</summary>
    /// <param name="terms">The terms.</param>
    /// <param name="deviation">The spread of x at the last fixing.</param>
    /// <param name="left">The gains that would end the strip or, if it only counts them, their number.</param>
    public StripLattice(StripTerms terms, double deviation, double left)
    {
        this.terms = terms;
        Spacing = 2 * Reach * deviation / (Nodes - 1);
        LevelSpacing = terms.CountsOnly ? Math.Ceiling(left / (Levels - 1)) : left / (Levels - 1);
        moneyness = [.. Enumerable.Range(0, Nodes).Select(node => Math.Exp(Lowest + node * Spacing))];
    }

    public double Spacing { get; }

    public double LevelSpacing { get; }

    /// <summary>The first node's x.</summary>
    public double Lowest => -Spacing * (Nodes - 1) / 2;

    /// <summary>Values in today's money, by node and then by level.</summary>
    public Floats[] Values => values;

    /// <summary>The derivatives of the values in the variance factor, to first order.</summary>
    public Floats[] Vegas => vegas;

    /// <summary>Goes back from just after a fixing to just after the one before it.</summary>
    public void StepBack(StripFixing fixing)
    {
        var period = fixing.Period;
        Fix(fixing, fixing.Weight * fixing.Point.DomesticDiscount, ref values);
        Diffuse(period.Variance, ref values);
        Fix(fixing, weight: 0, ref vegas);
        Diffuse(period.Variance, ref vegas);

        // A rise in the factor adds variance to this period, and what is left of it does so to the later ones.
        var up = All(0.5 * period.VariancePerFactor * (1 - Spacing / 2) / (Spacing * Spacing));
        var down = All(0.5 * period.VariancePerFactor * (1 + Spacing / 2) / (Spacing * Spacing));
        var stride = Levels / Count;
        for (var i = stride; i < values.Length - stride; i++)
        {
            var own = MulAdd(values[i + stride] - values[i], up, (values[i - stride] - values[i]) * down);
            vegas[i] = MulAdd(vegas[i], All(period.FactorKept), own);
        }
    }

    /// <summary>Goes back over a fixing whose payments have a weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fix(StripFixing fixing, double weight, ref Floats[] grid)
    {
        var after = grid.Scalars();
        var before = scratch.Scalars();
        for (var node = 0; node < Nodes; node++)
        {
            var rate = fixing.Point.FixingForward * moneyness[node];
            var result = before.Slice(node * Levels, Levels);
            if (terms.KnocksOut(rate))
                result.Fill(NextToNothing);
            else
                Pay(terms.DealAt(fixing.Index, rate), weight, after.Slice(node * Levels, Levels), result);
        }
        (grid, scratch) = (scratch, grid);
    }

    /// <summary>Goes back over a variance of x, by explicit steps of ∂U/∂v = ½ (∂²U/∂x² − ∂U/∂x).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Diffuse(double variance, ref Floats[] grid)
    {
        var spacings = variance / (Spacing * Spacing);
        var steps = (int)Math.Ceiling(spacings / MaxStepVariance);
        var up = All(0.5 * spacings / steps * (1 - Spacing / 2));
        var down = All(0.5 * spacings / steps * (1 + Spacing / 2));
        var stride = Levels / Count;
        for (var step = 0; step < steps; step++)
        {
            var from = grid;
            var to = scratch;
            for (var i = stride; i < from.Length - stride; i++)
                to[i] = MulAdd(from[i + stride] - from[i], up, MulAdd(from[i - stride] - from[i], down, from[i]));

            // Far from the strike a strip is linear, so the edges follow their neighbours' slope.
            for (var i = 0; i < stride; i++)
            {
                to[i] = to[i + stride] * 2f - to[i + 2 * stride];
                to[^(i + 1)] = to[^(i + 1 + stride)] * 2f - to[^(i + 1 + 2 * stride)];
            }
            (grid, scratch) = (scratch, grid);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pay(Deal deal, double weight, ReadOnlySpan<float> after, Span<float> before)
    {
        var payment = (float)(weight * deal.Amount * deal.Profit) + NextToNothing;
        var used = deal.Profit > 0 ? (terms.CountsOnly ? 1 : deal.Profit) / LevelSpacing : 0;
        var firstAlive = (int)Math.Min(Levels, used > 0 ? Math.Floor(used) + 1 : 0);
        for (var level = 0; level < firstAlive; level++)
        {
            before[level] = terms.LastPayment switch
            {
                LastPayment.None => NextToNothing,
                LastPayment.Exact when !terms.CountsOnly => (float)(weight * level * LevelSpacing),
                _ => payment,
            };
        }
        var whole = (int)Math.Min(Levels, Math.Ceiling(used));
        var share = (float)(whole - used);
        for (var level = firstAlive; level < Levels; level++)
        {
            var below = after[level - whole];
            var above = after[Math.Min(level - whole + 1, Levels - 1)];
            before[level] = payment + below + share * (above - below);
        }
    }
}
