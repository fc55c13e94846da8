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
    private readonly Floats[] high = PathBudget.NewRow(), low = PathBudget.NewRow(), start = PathBudget.NewRow();
    private readonly Floats[] up = PathBudget.NewRow(), down = PathBudget.NewRow(), end = PathBudget.NewRow();

    public void Reset()
    {
        Array.Clear(high);
        Array.Clear(low);
        Array.Clear(start);
    }

    /// <summary>Draws a step's two exponentials from U and 1 − U: a bridge that went far up is unlikely to have gone far down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Open(int index)
    {
        noise.Fill(index, up);
        Floats[] ups = up, downs = down;
        for (var i = 0; i < ups.Length; i++)
            (ups[i], downs[i]) = (-Log(ups[i]), -Log(Floats.One - ups[i]));
    }

    /// <summary>The high or low up to a point that is <paramref name="share"/> of the way through the open step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Extreme(bool isHigh, Floats[] logSpot, float share, Floats[] result)
    {
        Floats[] from = start, before = isHigh ? high : low, draw = isHigh ? up : down;
        Floats[] variance = step.Variance, skew = step.Skew, slope = step.VarianceSlope;
        Floats sign = All(isHigh ? 1f : -1f), twice = All(2 * share), lean = sign * (0.25f * share);
        for (var i = 0; i < result.Length; i++)
        {
            var move = logSpot[i] - from[i];
            var spread = Max(Floats.Zero, MulAdd(skew[i], move, Floats.One) * variance[i] * twice * draw[i]);
            var reach = Max(MulAdd(draw[i] * lean, slope[i], Sqrt(MulAdd(move, move, spread))), Vector.Abs(move));
            result[i] = sign * Max(sign * before[i], MulAdd(sign, from[i] + logSpot[i], reach) * 0.5f);
        }
    }

    /// <summary>Takes in the whole step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close(Floats[] logMoneyness, float logForward)
    {
        for (var i = 0; i < end.Length; i++)
            end[i] = logMoneyness[i] + All(logForward);
        Extreme(true, end, 1, high);
        Extreme(false, end, 1, low);
        end.CopyTo(start, 0);
    }
}
