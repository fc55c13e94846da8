using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>The leverage as a long step meets it: over all the slices that it spans, and a typical move either side.</summary>
/// <remarks>These are the weights of Platen's second-order scheme, which needs no derivative and so bears a kinked slice.</remarks>
/// <param name="Level">The α to freeze: (α₋ + 2α + α₊) / 4.</param>
/// <param name="Skew">∂ ln α / ∂y, from α₋ and α₊.</param>
internal sealed record StepLeverage(LeverageTable Level, LeverageTable Skew)
{
    private const int Cells = 256;

    /// <summary>The most that α may change over a typical move, as a share of itself, for the expansion to hold.</summary>
    private const double Steepest = 0.5;

    /// <summary>One for each span of <paramref name="times"/>.</summary>
    public static StepLeverage[] Along(ModelDocument model, SpotSpread spread, double[] times)
    {
        double[] starts = [.. model.Leverage.Slices.Select(slice => slice.Time)];
        return [.. times.Skip(1).Zip(times, (end, start) =>
        {
            var first = TimeGrid.SpanOf(starts, start + TimeGrid.Tolerance);
            var spanned = first..(Math.Max(first, TimeGrid.SpanOf(starts, end - TimeGrid.Tolerance)) + 1);
            return Of(model, model.Leverage.Slices.AsSpan(spanned), start, end, Math.Clamp(spread.Deviation(start, end), 1e-6, 1));
        })];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static StepLeverage Of(ModelDocument model, ReadOnlySpan<LeverageSlice> slices, double start, double end, double move)
    {
        double low = double.MaxValue, high = double.MinValue;
        foreach (var slice in slices)
            (low, high) = (Math.Min(low, Math.Log(slice.Spots[0]) - 2 * move), Math.Max(high, Math.Log(slice.Spots[^1]) + 2 * move));
        Span<double> alpha = stackalloc double[Cells + 1], level = stackalloc double[Cells + 1], skew = stackalloc double[Cells + 1];
        RootMeanSquare(slices, model.Leverage.Interpolation, start, end, low, high, alpha);
        var reach = move * Cells / (high - low);
        for (var cell = 0; cell <= Cells; cell++)
        {
            double below = Read(alpha, cell - reach), above = Read(alpha, cell + reach);
            level[cell] = 0.25 * (below + above) + 0.5 * alpha[cell];
            skew[cell] = Math.Clamp((above - below) / (2 * level[cell] + double.Epsilon), -Steepest, Steepest) / move;
        }

        // A slice is fixed in spot while the forward drifts, so the step reads it as at its own middle.
        var forward = Math.Log(model.Forward(0.5 * (start + end)));
        return new(new(low - forward, high - forward, level), new(low - forward, high - forward, skew));
    }

    /// <summary>Averages α² over time, which keeps the step's variance, at even steps of ln S.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RootMeanSquare(
        ReadOnlySpan<LeverageSlice> slices, LeverageInterpolation rule, double start, double end, double low, double high,
        Span<double> alpha)
    {
        Span<double> spots = stackalloc double[Cells + 1], values = stackalloc double[Cells + 1];
        var growth = Math.Exp((high - low) / Cells);
        for (var cell = 0; cell <= Cells; cell++)
            spots[cell] = cell == 0 ? Math.Exp(low) : spots[cell - 1] * growth;
        for (var k = 0; k < slices.Length; k++)
        {
            var share = ((k + 1 < slices.Length ? slices[k + 1].Time : end) - (k == 0 ? start : slices[k].Time)) / (end - start);
            Spline.Resample(slices[k].Spots.AsSpan(), slices[k].Values.AsSpan(), spots, values, rule == LeverageInterpolation.CubicSpline);
            for (var cell = 0; cell <= Cells; cell++)
                alpha[cell] += share * values[cell] * values[cell];
        }
        foreach (ref var square in alpha)
            square = Math.Sqrt(square);
    }

    private static double Read(ReadOnlySpan<double> values, double position)
    {
        position = Math.Clamp(position, 0, Cells);
        var cell = Math.Min((int)position, Cells - 1);
        return values[cell] + (position - cell) * (values[cell + 1] - values[cell]);
    }
}
