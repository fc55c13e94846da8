using LsvStream.Domain.Models;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Quant.Backward;

/// <summary>The rough standard deviation of ln S without the rates, which sizes a grid and its moves of spot.</summary>
internal sealed class RoughSpread
{
    private readonly HestonParameters heston;
    private readonly double[] starts, atForward, highest;

    public RoughSpread(LeverageSurface leverage, HestonParameters heston, Func<double, double> forward)
    {
        this.heston = heston;
        starts = [.. leverage.Slices.Select(slice => slice.Time)];
        atForward = [.. leverage.Slices.Select(slice => ValueAt(slice, forward(slice.Time)))];
        highest = [.. leverage.Slices.Select(slice => slice.Values.Max())];
    }

    /// <summary>With the mean variance, and the leverage at the forward.</summary>
    public double Typical(double time) => Deviation(atForward, time);

    /// <summary>With each slice's highest leverage, which bounds how fast the tails spread.</summary>
    public double Widest(double time) => Deviation(highest, time);

    private static double ValueAt(LeverageSlice slice, double spot)
    {
        Span<double> point = [spot];
        Spline.Resample(slice.Spots.AsSpan(), slice.Values.AsSpan(), point, point, cubic: false);
        return point[0];
    }

    private double Deviation(double[] leverage, double time)
    {
        double variance = 0, reached = 0;
        for (var slice = 0; slice < starts.Length && starts[slice] < time; slice++)
        {
            var end = slice + 1 < starts.Length ? Math.Min(starts[slice + 1], time) : time;
            var integral = heston.Theta * end
                + (heston.V0 - heston.Theta) * MeanReversion.DecayedTime(heston.Kappa, end);
            variance += leverage[slice] * leverage[slice] * (integral - reached);
            reached = integral;
        }
        return Math.Sqrt(Math.Max(0, variance));
    }
}
