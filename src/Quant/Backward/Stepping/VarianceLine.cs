using System.Runtime.CompilerServices;
using LsvStream.Quant.Numerics;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Backward.Stepping;

/// <summary>The variance direction of a batch: ξ²x/(2m) ∂xx + κθ(1 − x)/m ∂x, and its implicit solve.</summary>
/// <remarks>At both ends the drift points inwards and is taken one-sided, so neither needs a boundary value.</remarks>
internal sealed class VarianceLine(int count)
{
    private readonly Weights[] weights = new Weights[count];

    public VarianceNode[] Nodes { get; } = new VarianceNode[count];

    public void Place(int lane, double[] x)
    {
        for (var j = 0; j < x.Length; j++)
        {
            var slope = x.Length > 1 ? Stencil.Slope(x, j) : default;
            var curvature = Stencil.Curvature(x, j);
            var crossFactor = j == 0 || j == x.Length - 1 ? 0 : x[j];
            Nodes[j].X.Set(lane, x[j]);
            Nodes[j].Root.Set(lane, Math.Sqrt(x[j]));
            weights[j].PullDown.Set(lane, (1 - x[j]) * slope.Lower);
            weights[j].PullUp.Set(lane, (1 - x[j]) * slope.Upper);
            weights[j].DiffusionDown.Set(lane, x[j] * curvature.Lower);
            weights[j].DiffusionUp.Set(lane, x[j] * curvature.Upper);
            Nodes[j].CrossDown.Set(lane, crossFactor * slope.Lower);
            Nodes[j].CrossUp.Set(lane, crossFactor * slope.Upper);
        }
    }

    /// <summary>Sets the step's weights, and factors I − θA.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(in StepTerms step)
    {
        var backBelow = Floats.Zero;
        for (var j = 0; j < Nodes.Length; j++)
        {
            ref var node = ref Nodes[j];
            node.Down = MulAdd(step.Pull, weights[j].PullDown, step.Diffusion * weights[j].DiffusionDown);
            node.Up = MulAdd(step.Pull, weights[j].PullUp, step.Diffusion * weights[j].DiffusionUp);
            Floats down = node.Down * step.Theta, up = node.Up * step.Theta;
            node.InversePivot = Floats.One / (MulAdd(down, Floats.One - backBelow, up) + Floats.One);
            node.Gain = down * node.InversePivot;
            node.Back = backBelow = up * node.InversePivot;
        }
    }

    /// <summary>
    /// Applies the inverse of I − θA to each row. Three go at a time, since each waits on its last step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(PooledTable source, PooledTable result, int rows)
    {
        var nodes = Nodes;
        var width = nodes.Length;
        for (var i = 0; i < rows; i += 3)
        {
            var row = Math.Min(i, rows - 3);
            Span<Floats> a = source[row][..width], b = source[row + 1][..width], c = source[row + 2][..width];
            Span<Floats> x = result[row][..width], y = result[row + 1][..width], z = result[row + 2][..width];
            Floats first = default, second = default, third = default;
            for (var j = 0; j < width; j++)
            {
                Floats gain = nodes[j].Gain, inverse = nodes[j].InversePivot;
                x[j] = first = MulAdd(gain, first, a[j] * inverse);
                y[j] = second = MulAdd(gain, second, b[j] * inverse);
                z[j] = third = MulAdd(gain, third, c[j] * inverse);
            }
            for (var j = width - 2; j >= 0; j--)
            {
                var back = nodes[j].Back;
                x[j] = first = MulAdd(back, first, x[j]);
                y[j] = second = MulAdd(back, second, y[j]);
                z[j] = third = MulAdd(back, third, z[j]);
            }
        }
    }

    private struct Weights
    {
        public Floats PullDown, PullUp, DiffusionDown, DiffusionUp;
    }
}

/// <summary>One variance node of a batch. Weights are on the differences to its two neighbours.</summary>
internal struct VarianceNode
{
    /// <summary>x = V / E[V], and its root.</summary>
    public Floats X, Root;

    /// <summary>Of x ∂x, for the cross term.</summary>
    public Floats CrossDown, CrossUp;

    /// <summary>Of the step's generator.</summary>
    public Floats Down, Up;

    /// <summary>The factors of I − θA.</summary>
    public Floats InversePivot, Gain, Back;
}
