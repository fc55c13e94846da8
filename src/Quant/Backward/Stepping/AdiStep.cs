using System.Runtime.CompilerServices;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Backward.Stepping;

/// <summary>One modified Craig–Sneyd step back in time, for a batch of solves with one to each lane.</summary>
/// <remarks>
/// The generator is A₁ = ½α²mx S²∂SS + μ S∂S in spot, A₂ in the variance, and the cross term A₀ = ρξαx S∂S∂x. With
/// M = (I − θA₁)(I − θA₂), the step solves M d = A U and then M e = A U + ½A₀d + (½ − θ)(A₁ + A₂)d, and adds e to U.
/// Solving for the change keeps single precision's rounding out of the Greeks. Tables hold a row of variances for each
/// spot, and the two end rows change as they are told.
/// </remarks>
internal sealed class AdiStep(SpotRow[] rows, VarianceLine line) : IDisposable
{
    /// <summary>Added to every change, so that far tails never decay into slow subnormal numbers.</summary>
    public const float Background = 1e-18f;

    private readonly int width = line.Nodes.Length;
    private readonly PooledTable change = new(rows.Length, line.Nodes.Length);
    private readonly PooledTable trial = new(rows.Length, line.Nodes.Length);
    private readonly PooledTable swept = new(rows.Length, line.Nodes.Length);
    private readonly PooledTable inversePivot = new(rows.Length, line.Nodes.Length);
    private readonly PooledTable back = new(rows.Length, line.Nodes.Length);

    // One row each.
    private readonly PooledTable down = new(1, line.Nodes.Length), up = new(1, line.Nodes.Length);

    /// <summary>Takes <paramref name="values"/> from a step's end to its start.</summary>
    /// <param name="values">The solution for one rate node.</param>
    /// <param name="step">The step, for which the variance line has been prepared.</param>
    /// <param name="drift">μ dt at this rate node, but for the part that goes with the vol.</param>
    /// <param name="ends">The changes of the two end rows.</param>
    /// <param name="keptTrial">Receives d, unless it is empty.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(PooledTable values, in StepTerms step, Floats drift, in EndChanges ends, Span<Floats> keptTrial)
    {
        var last = rows.Length - 1;
        swept[0].Fill(ends.Lower);
        back[0].Clear();
        for (var i = 1; i < last; i++)
        {
            SpotWeights(rows[i], line.Nodes, step, drift, down[0], up[0]);
            Factor(i, step.Theta);
            Eliminate(i, values, step.Covariance, Floats.One, step.Theta);
        }
        Substitute(ends);
        trial.Cells[..keptTrial.Length].CopyTo(keptTrial);

        for (var i = 1; i < last; i++)
        {
            SpotWeights(rows[i], line.Nodes, step, drift, down[0], up[0]);
            Eliminate(i, trial, step.Covariance * 0.5f, All(0.5f) - step.Theta, step.Theta);
        }
        Substitute(ends);
        Add(trial.Cells, values.Cells);
    }

    public void Dispose()
    {
        foreach (var table in (ReadOnlySpan<PooledTable>)[change, trial, swept, inversePivot, back, down, up])
            table.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ReadOnlySpan<Floats> increment, Span<Floats> values)
    {
        for (var j = 0; j < values.Length; j++)
            values[j] += increment[j];
    }

    /// <summary>A₁'s weights along a row. They are cheaper to make twice than to keep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SpotWeights(
        in SpotRow row, VarianceNode[] nodes, in StepTerms step, Floats drift, Span<Floats> down, Span<Floats> up)
    {
        Floats variance = row.Leverage * row.Leverage * step.Variance, volDrift = row.Leverage * step.VolDrift;
        Floats downPerX = variance * row.CurvatureDown, upPerX = variance * row.CurvatureUp;
        Floats slopeDown = row.SlopeDown, slopeUp = row.SlopeUp;
        Span<Floats> toLower = down[..nodes.Length], toUpper = up[..nodes.Length];
        for (var j = 0; j < nodes.Length; j++)
        {
            var carry = MulAdd(volDrift, nodes[j].Root, drift);
            toLower[j] = MulAdd(downPerX, nodes[j].X, carry * slopeDown);
            toUpper[j] = MulAdd(upPerX, nodes[j].X, carry * slopeUp);
        }
    }

    /// <summary>Factors one row of I − θA₁, and starts its right-hand side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor(int i, Floats theta)
    {
        var count = width;
        Span<Floats> toLower = down[0][..count], toUpper = up[0][..count], total = change[i][..count];
        Span<Floats> inverse = inversePivot[i][..count], here = back[i][..count], below = back[i - 1][..count];
        for (var j = 0; j < count; j++)
        {
            var pivot = MulAdd(MulAdd(toLower[j], Floats.One - below[j], toUpper[j]), theta, Floats.One);
            inverse[j] = Floats.One / pivot;
            here[j] = toUpper[j] * theta * inverse[j];
            total[j] = All(Background);
        }
    }

    /// <summary>Adds A₀ and weight × (A₁ + A₂) of a table to a row's right-hand side, and sweeps it upwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(int i, PooledTable source, Floats covariance, Floats weight, Floats theta)
    {
        var nodes = line.Nodes;
        var count = nodes.Length;
        Span<Floats> below = source[i - 1][..count], here = source[i][..count], above = source[i + 1][..count];
        Span<Floats> toLower = down[0][..count], toUpper = up[0][..count], total = change[i][..count];
        Span<Floats> inverse = inversePivot[i][..count], result = swept[i][..count], inflow = swept[i - 1][..count];
        var crossFactor = covariance * rows[i].Leverage;
        Floats slopeDown = crossFactor * rows[i].SlopeDown, slopeUp = crossFactor * rows[i].SlopeUp;

        Floats value = here[0], fall = below[0] - value, rise = above[0] - value;
        Floats slope = MulAdd(slopeDown, fall, slopeUp * rise), valueBefore = value, slopeBefore = slope;
        for (var j = 0; j < count; j++)
        {
            ref var node = ref nodes[j];
            var alongSpot = MulAdd(toLower[j], fall, toUpper[j] * rise);
            var next = j + 1 < count ? j + 1 : j;
            var valueAfter = here[next];
            fall = below[next] - valueAfter;
            rise = above[next] - valueAfter;
            var slopeAfter = MulAdd(slopeDown, fall, slopeUp * rise);
            var alongBoth = MulAdd(node.Down, valueBefore - value, MulAdd(node.Up, valueAfter - value, alongSpot));
            var cross = MulAdd(node.CrossDown, slopeBefore - slope, node.CrossUp * (slopeAfter - slope));
            var sum = MulAdd(alongBoth, weight, cross + total[j]);
            total[j] = sum;
            result[j] = MulAdd(toLower[j] * theta, inflow[j], sum) * inverse[j];
            valueBefore = value;
            value = valueAfter;
            slopeBefore = slope;
            slope = slopeAfter;
        }
    }

    /// <summary>Finishes the solve in spot, and then solves in the variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substitute(in EndChanges ends)
    {
        var last = rows.Length - 1;
        var inSpot = swept.Cells;
        var factor = back.Cells[..inSpot.Length];
        swept[last].Fill(ends.Upper);
        for (int k = last * width - 1, above = inSpot.Length - 1; k >= width; k--, above--)
            inSpot[k] = MulAdd(factor[k], inSpot[above], inSpot[k]);
        line.Solve(swept, trial, rows.Length);
        trial[0].Fill(ends.Lower);
        trial[last].Fill(ends.Upper);
    }
}

/// <summary>How the values on the two ends of the spot axis change over a step back.</summary>
internal struct EndChanges
{
    public Floats Lower, Upper;
}
