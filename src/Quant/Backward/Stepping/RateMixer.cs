using System.Runtime.CompilerServices;
using LsvStream.Quant.Backward.Rates;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Backward.Stepping;

/// <summary>Takes a batch's values back through the move of the rates' factor u that comes before each step.</summary>
/// <remarks>
/// U becomes P U + α√V (c S∂S + q) P ∂u U. The matrix P multiplies U's n-th orthonormal polynomial by the n-th power of
/// the persistence; c is the move's covariance with spot, and q its quanto drift.
/// </remarks>
internal sealed class RateMixer(int count, SpotRow[] rows, VarianceLine line) : IDisposable
{
    // Square matrices, by rows.
    private readonly Floats[] polynomials = new Floats[count * count], slopes = new Floats[count * count];
    private readonly Floats[] transition = new Floats[count * count], expectedSlope = new Floats[count * count];
    private readonly Floats[] weights = new Floats[count];
    private readonly PooledTable oldRows = new(count, line.Nodes.Length);
    private PooledTable[]? slopeTables;

    /// <summary>The value of u at each node.</summary>
    public Floats[] Values { get; } = new Floats[count];

    /// <summary>P, by rows, as last prepared.</summary>
    public ReadOnlySpan<Floats> Transition => transition;

    /// <summary>P ∂u.</summary>
    public ReadOnlySpan<Floats> ExpectedSlope => expectedSlope;

    /// <summary>A step's drift of ln S at a node, but for the part that goes with the vol.</summary>
    public Floats Drift(int node, in StepTerms step) => MulAdd(step.Spread, Values[node], step.Drift);

    /// <summary>c at a node.</summary>
    public Floats SpotCovariance(int node, in StepTerms step) =>
        MulAdd(step.SpotCovarianceTilt, Values[node], step.SpotCovariance);

    public void Place(int lane, RateNodes nodes)
    {
        for (var row = 0; row < count; row++)
        {
            Values[row].Set(lane, nodes.Values[row]);
            weights[row].Set(lane, nodes.Weights[row]);
            for (var column = 0; column < count; column++)
            {
                polynomials[row * count + column].Set(lane, nodes.Polynomials[row, column]);
                slopes[row * count + column].Set(lane, nodes.Slopes[row, column]);
            }
        }
    }

    /// <summary>Mixes the inner rows of the <paramref name="tables"/>, one for each node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mix(PooledTable[] tables, in StepTerms step)
    {
        if (count == 1)
            return;
        Prepare(step.Persistence);
        var isCorrelated = step.IsCorrelatedWithRates;
        if (isCorrelated)
            slopeTables ??= [.. tables.Select(_ => new PooledTable(rows.Length, line.Nodes.Length))];
        for (var i = 0; i < rows.Length; i++)
        {
            for (var node = 0; node < count; node++)
                tables[node][i].CopyTo(oldRows[node]);
            for (var node = 0; isCorrelated && node < count; node++)
            {
                slopeTables![node][i].Clear();
                AddDifferences(expectedSlope, node, slopeTables[node][i]);
            }
            for (var node = 0; i > 0 && i < rows.Length - 1 && node < count; node++)
                AddDifferences(transition, node, tables[node][i]);
        }
        for (var node = 0; isCorrelated && node < count; node++)
            AddCorrelation(slopeTables![node], SpotCovariance(node, step), step.Quanto, tables[node]);
    }

    public void Dispose()
    {
        oldRows.Dispose();
        Array.ForEach(slopeTables ?? [], table => table.Dispose());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(Floats persistence)
    {
        Array.Clear(transition);
        Array.Clear(expectedSlope);
        for (var from = 0; from < count; from++)
        {
            for (var to = 0; to < count; to++)
            {
                var sum = Floats.Zero;
                for (var degree = count - 1; degree >= 0; degree--)
                    sum = MulAdd(
                        sum, persistence, polynomials[degree * count + from] * polynomials[degree * count + to]);
                var chance = transition[from * count + to] = sum * weights[to];
                for (var of = 0; of < count; of++)
                    expectedSlope[from * count + of] += chance * slopes[to * count + of];
            }
        }
    }

    /// <summary>
    /// Applies a matrix's row to the other nodes' differences from this one, so a constant stays exact.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDifferences(Floats[] matrix, int node, Span<Floats> result)
    {
        var own = oldRows[node][..result.Length];
        for (var other = 0; other < count; other++)
        {
            if (other == node)
                continue;
            var weight = matrix[node * count + other];
            var theirs = oldRows[other][..result.Length];
            for (var j = 0; j < result.Length; j++)
                result[j] = MulAdd(weight, theirs[j] - own[j], result[j]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCorrelation(PooledTable slope, Floats covariance, Floats quanto, PooledTable values)
    {
        var nodes = line.Nodes;
        var width = nodes.Length;
        for (var i = 1; i < rows.Length - 1; i++)
        {
            Span<Floats> below = slope[i - 1][..width], here = slope[i][..width], above = slope[i + 1][..width];
            var result = values[i][..width];
            Floats withSpot = covariance * rows[i].Leverage, drift = quanto * rows[i].Leverage;
            Floats down = withSpot * rows[i].SlopeDown, up = withSpot * rows[i].SlopeUp;
            for (var j = 0; j < width; j++)
            {
                var term = MulAdd(down, below[j] - here[j], MulAdd(up, above[j] - here[j], drift * here[j]));
                result[j] = MulAdd(nodes[j].Root, term, result[j]);
            }
        }
    }
}
