using System.Runtime.CompilerServices;
using LsvStream.Quant.Backward.Stepping;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Backward.Response;

/// <summary>
/// The transpose of <see cref="AdiStep"/>: it carries forward the chance p of each node that has survived.
/// </summary>
/// <remarks>
/// With B = ½A₀ + (½ − θ)(A₁ + A₂), it solves Mᵀq = p and Mᵀr = Bᵀq, and adds Aᵀ(q + r) to p. The two end rows of a
/// table stay zero, since what reaches them no longer depends on the model.
/// </remarks>
internal sealed class TransposedStep(SpotRow[] rows, VarianceLine line)
{
    private readonly int width = line.Nodes.Length;

    // A₁'s weights, and the factors of I − θA₁.
    private readonly Floats[] down = NewTable(rows, line), up = NewTable(rows, line);
    private readonly Floats[] inversePivot = NewTable(rows, line), back = NewTable(rows, line);
    private readonly Floats[] crossFlow = NewTable(rows, line);

    public Floats[] Q { get; } = NewTable(rows, line);

    public Floats[] R { get; } = NewTable(rows, line);

    public static Floats[] NewTable(SpotRow[] rows, VarianceLine line) => new Floats[rows.Length * line.Nodes.Length];

    /// <summary>Takes one rate node's chances from a step's start to its end, and leaves q and r.</summary>
    public void Advance(Floats[] chances, in StepTerms step, Floats drift)
    {
        Factor(step, drift);
        chances.CopyTo(Q, 0);
        Solve(Q, step.Theta);
        Array.Clear(R);
        AddFlow(Q, step.Covariance * 0.5f, All(0.5f) - step.Theta, R);
        Solve(R, step.Theta);
        AddFlow(Q, step.Covariance, Floats.One, chances);
        AddFlow(R, step.Covariance, Floats.One, chances);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor(in StepTerms step, Floats drift)
    {
        for (var i = 1; i < rows.Length - 1; i++)
        {
            var first = i * width;
            AdiStep.SpotWeights(rows[i], line.Nodes, step, drift, down.AsSpan(first, width), up.AsSpan(first, width));
            for (var k = first; k < first + width; k++)
            {
                var pivot = MulAdd(MulAdd(down[k], Floats.One - back[k - width], up[k]), step.Theta, Floats.One);
                inversePivot[k] = Floats.One / pivot;
                back[k] = up[k] * step.Theta * inversePivot[k];
            }
        }
    }

    /// <summary>
    /// Applies the inverse of Mᵀ in place: each sweep of the backward solve, transposed, in reverse order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(Floats[] table, Floats theta)
    {
        var nodes = line.Nodes;
        var end = table.Length - width;
        for (var first = width; first < end; first += width)
        {
            var row = table.AsSpan(first, nodes.Length);
            for (var j = 1; j < nodes.Length; j++)
                row[j] = MulAdd(nodes[j - 1].Back, row[j - 1], row[j]);
            var inflow = Floats.Zero;
            for (var j = nodes.Length - 1; j >= 0; j--)
            {
                var sum = row[j] + inflow;
                row[j] = MulAdd(sum, nodes[j].InversePivot, All(AdiStep.Background));
                inflow = nodes[j].Gain * sum;
            }
        }
        for (var k = width; k < end; k++)
            table[k] = MulAdd(back[k - width], table[k - width], table[k]);
        for (var k = end - 1; k >= width; k--)
            table[k] = MulAdd(down[k + width] * theta, table[k + width], table[k]) * inversePivot[k];
    }

    /// <summary>Adds the transpose of A₀, at this covariance, and of weight × (A₁ + A₂) to a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddFlow(Floats[] source, Floats covariance, Floats weight, Floats[] sum)
    {
        var nodes = line.Nodes;
        for (var i = 1; i < rows.Length - 1; i++)
        {
            var crossFactor = covariance * rows[i].Leverage;
            for (int j = 0, k = i * width; j < nodes.Length; j++, k++)
            {
                var flow = MulAdd(up[k - width], source[k - width], down[k + width] * source[k + width])
                    - (down[k] + up[k] + nodes[j].Down + nodes[j].Up) * source[k];
                var cross = -(nodes[j].CrossDown + nodes[j].CrossUp) * source[k];
                if (j > 0)
                {
                    flow = MulAdd(nodes[j - 1].Up, source[k - 1], flow);
                    cross = MulAdd(nodes[j - 1].CrossUp, source[k - 1], cross);
                }
                if (j + 1 < nodes.Length)
                {
                    flow = MulAdd(nodes[j + 1].Down, source[k + 1], flow);
                    cross = MulAdd(nodes[j + 1].CrossDown, source[k + 1], cross);
                }
                sum[k] = MulAdd(flow, weight, sum[k]);
                crossFlow[k] = crossFactor * cross;
            }
        }
        SpotDerivatives.AddTransposedSlope(rows, crossFlow, sum);
    }
}
