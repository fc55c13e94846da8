using System.Runtime.CompilerServices;
using LsvStream.Quant.Backward.Stepping;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Backward.Response;

/// <summary>The exact derivative of a batch's values in one step's leverage, at each spot node.</summary>
/// <remarks>
/// With A′ = ∂A/∂α and w(e) = (I − θA₂) e, it is q·(A₁′(U + (½ − θ)d + θw(e)) + A₀′(U + ½d)) + r·(A₁′(U + θw(d)) +
/// A₀′U).
/// As steps shorten, this is the surviving density times α V S² ∂²U/∂S², and its like for the cross term.
/// </remarks>
internal sealed class LeverageGradient(SpotRow[] rows, VarianceLine line)
{
    private readonly int width = line.Nodes.Length;
    private readonly Floats[] change = TransposedStep.NewTable(rows, line);
    private readonly Floats[] inSpot = TransposedStep.NewTable(rows, line);
    private readonly Floats[] inBoth = TransposedStep.NewTable(rows, line);

    /// <summary>Adds one rate node's part to <paramref name="gradient"/>, which has a register for each spot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Tape tape, int step, int node, TransposedStep forward, in StepTerms terms, Floats[] gradient)
    {
        Span<Floats> before = tape.Before(step, node), trial = tape.Trial(step, node), after = tape.After(step, node);
        for (var k = 0; k < change.Length; k++)
        {
            change[k] = after[k] - before[k];
            inSpot[k] = MulAdd(All(0.5f) - terms.Theta, trial[k], before[k]);
            inBoth[k] = MulAdd(All(0.5f), trial[k], before[k]);
        }
        AddImplicitPart(change, terms.Theta);
        Pair(forward.Q, terms, gradient);

        before.CopyTo(inSpot);
        before.CopyTo(inBoth);
        AddImplicitPart(trial, terms.Theta);
        Pair(forward.R, terms, gradient);
    }

    /// <summary>Adds θ (I − θA₂) of a table to the one that A₁′ acts on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddImplicitPart(ReadOnlySpan<Floats> table, Floats theta)
    {
        var nodes = line.Nodes;
        for (var first = 0; first < table.Length; first += width)
        {
            var row = table.Slice(first, width);
            for (var j = 0; j < nodes.Length; j++)
            {
                Floats fall = row[Math.Max(j - 1, 0)] - row[j], rise = row[Math.Min(j + 1, width - 1)] - row[j];
                inSpot[first + j] += theta * (row[j] - theta * MulAdd(nodes[j].Down, fall, nodes[j].Up * rise));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pair(Floats[] weights, in StepTerms terms, Floats[] gradient)
    {
        var nodes = line.Nodes;
        Span<Floats> slopes = stackalloc Floats[width];
        for (var i = 1; i < rows.Length - 1; i++)
        {
            ref var row = ref rows[i];
            var perX = 2 * row.Leverage * terms.Variance;
            for (var j = 0; j < width; j++)
                slopes[j] = row.Slope(inBoth, i * width + j, width);
            for (int j = 0, k = i * width; j < nodes.Length; j++, k++)
            {
                var diffusion = perX * nodes[j].X * row.Curvature(inSpot, k, width);
                var drift = terms.VolDrift * nodes[j].Root * row.Slope(inSpot, k, width);
                Floats fall = slopes[Math.Max(j - 1, 0)] - slopes[j], rise = slopes[Math.Min(j + 1, width - 1)]
                    - slopes[j];
                var cross = terms.Covariance * MulAdd(nodes[j].CrossDown, fall, nodes[j].CrossUp * rise);
                gradient[i] = MulAdd(weights[k], diffusion + drift + cross, gradient[i]);
            }
        }
    }
}
