using System.Numerics;
using System.Runtime.CompilerServices;
using LsvStream.Quant.Pricing.Sampling;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>Each path's continuous high and low of ln(S/S₀), sampled once for every barrier in the book.</summary>
/// <remarks>
/// A Brownian bridge from a to b with variance v peaks at ½(a + b + r), where r² = (b − a)² + 2vE and E is a unit
/// exponential. Here v depends on the level, and is taken halfway between the ends' mean and the peak, to first order.
/// </remarks>
internal sealed class RunningRange(StepSkew step, PathNoise noise)
{
    private readonly Floats[] high = PathBudget.NewRow();
    private readonly Floats[] low = PathBudget.NewRow();
    private readonly Floats[] start = PathBudget.NewRow();
    private readonly Floats[] end = PathBudget.NewRow();

    // The open step's exponentials, for its high and for its low.
    private readonly Floats[] up = PathBudget.NewRow();
    private readonly Floats[] down = PathBudget.NewRow();

    public void Reset()
    {
        Array.Clear(high);
        Array.Clear(low);
        Array.Clear(start);
    }

    /// <summary>Draws a step's exponentials from U and 1 − U: a bridge that went far up seldom went far down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Open(int index)
    {
        noise.Fill(index, up);
        for (var i = 0; i < up.Length; i++)
        {
            down[i] = -Log(Floats.One - up[i]);
            up[i] = -Log(up[i]);
        }
    }

    /// <summary>The high or low up to a <paramref name="share"/> of the way through the open step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Extreme(bool isHigh, Floats[] logSpot, float share, Floats[] result)
    {
        var before = isHigh ? high : low;
        var draw = isHigh ? up : down;
        var variance = step.Variance;
        var skew = step.Skew;
        var slope = step.VarianceSlope;
        var sign = All(isHigh ? 1f : -1f);
        var twice = All(2 * share);
        var lean = sign * (0.25f * share);
        for (var i = 0; i < result.Length; i++)
        {
            var move = logSpot[i] - start[i];
            var spread = Max(Floats.Zero, MulAdd(skew[i], move, Floats.One) * variance[i] * twice * draw[i]);
            var reach = Max(MulAdd(draw[i] * lean, slope[i], Sqrt(MulAdd(move, move, spread))), Vector.Abs(move));
            result[i] = sign * Max(sign * before[i], MulAdd(sign, start[i] + logSpot[i], reach) * 0.5f);
        }
    }

    /// <summary>Takes in the whole step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close(Floats[] logMoneyness, float logForward)
    {
        for (var i = 0; i < end.Length; i++)
            end[i] = logMoneyness[i] + All(logForward);
        Extreme(isHigh: true, end, share: 1, high);
        Extreme(isHigh: false, end, share: 1, low);
        end.CopyTo(start, 0);
    }
}
