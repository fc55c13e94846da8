using System.Numerics;
using System.Runtime.CompilerServices;
using LsvStream.Quant.Backward.Grids;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Backward.Response;

/// <summary>The derivative of one claim's value in the leverage, at each step and spot node of its grid.</summary>
internal sealed class LeverageResponse
{
    private readonly ClaimGrid grid;
    private readonly Floats[] nodes;
    private readonly Floats[][] byStep;

    /// <param name="grid">The claim's grid.</param>
    /// <param name="nodes">Its spot nodes, packed into registers.</param>
    /// <param name="gradients">A batch's derivatives, by step and spot node.</param>
    /// <param name="lane">The claim's lane of them.</param>
    public LeverageResponse(ClaimGrid grid, Floats[] nodes, Floats[][] gradients, int lane)
    {
        this.grid = grid;
        this.nodes = nodes;
        byStep = Array.ConvertAll(gradients, gradient =>
        {
            var packed = new Floats[nodes.Length];
            for (var i = 0; i < gradient.Length; i++)
                packed.Scalars()[i] = gradient[i][lane];
            return packed;
        });
    }

    /// <summary>To first order, the claim's value under one leverage less that under another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Difference(SlicedLeverage upper, SlicedLeverage lower)
    {
        Floats[] scratch = new Floats[nodes.Length], high = new Floats[nodes.Length], low = new Floats[nodes.Length];
        var sum = Floats.Zero;
        for (var step = 0; step < byStep.Length; step++)
        {
            upper.RootMeanSquare(grid.Steps[step].Span, nodes, scratch, high);
            lower.RootMeanSquare(grid.Steps[step].Span, nodes, scratch, low);
            for (var i = 0; i < nodes.Length; i++)
                sum = Lanes.MulAdd(byStep[step][i], high[i] - low[i], sum);
        }
        return Vector.Sum(sum);
    }
}
