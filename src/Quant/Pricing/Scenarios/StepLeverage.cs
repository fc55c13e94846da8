using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>The leverage as a long step meets it: over the slices that it spans, and a typical move each way.</summary>
/// <remarks>These are the weights of Platen's second-order scheme, which needs no derivative and bears kinks.</remarks>
/// <param name="Level">The α to freeze: (α₋ + 2α + α₊) / 4.</param>
/// <param name="Skew">∂ ln α / ∂y, from α₋ and α₊.</param>
/// <param name="Low">The y below which both are flat.</param>
/// <param name="High">The y above which both are flat.</param>
internal sealed record StepLeverage(LeverageTable Level, LeverageTable Skew, double Low, double High)
{
    /// <summary>Several to a typical move, in a table that stays in the first-level cache.</summary>
    private const int Cells = 256;

    /// <summary>The most that α may change over a typical move, as a share of itself, for the expansion.</summary>
    private const double Steepest = 0.5;

    // Limits on the typical move in ln S, for a model with no vol or with too much.
    private const double LeastMove = 1e-6;
    private const double MostMove = 1;

    /// <summary>One for each span of <paramref name="times"/>.</summary>
    public static StepLeverage[] Along(ModelDocument model, SpotSpread spread, double[] times)
    {
        double[] starts = [.. model.Leverage.Slices.Select(slice => slice.Time)];
        return [.. times.Zip(times.Skip(1), Between)];

        StepLeverage Between(double start, double end)
        {
            var first = TimeGrid.SpanOf(starts, start + TimeGrid.Tolerance);
            var last = Math.Max(first, TimeGrid.SpanOf(starts, end - TimeGrid.Tolerance));
            var move = Math.Clamp(spread.Deviation(start, end), LeastMove, MostMove);
            return Of(model, model.Leverage.Slices.AsSpan(first..(last + 1)), new(start, end), move);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static StepLeverage Of(ModelDocument model, ReadOnlySpan<LeverageSlice> slices, Interval step, double move)
    {
        var low = double.MaxValue;
        var high = double.MinValue;
        foreach (var slice in slices)
        {
            low = Math.Min(low, Math.Log(slice.Spots[0]) - 2 * move);
            high = Math.Max(high, Math.Log(slice.Spots[^1]) + 2 * move);
        }
        Span<double> alpha = stackalloc double[Cells + 1];
        Span<double> level = stackalloc double[Cells + 1];
        Span<double> skew = stackalloc double[Cells + 1];
        RootMeanSquare(slices, model.Leverage.Interpolation, step, new(low, high), alpha);
        var reach = move * Cells / (high - low);
        for (var cell = 0; cell <= Cells; cell++)
        {
            var below = Read(alpha, cell - reach);
            var above = Read(alpha, cell + reach);
            level[cell] = 0.25 * (below + above) + 0.5 * alpha[cell];
            skew[cell] = Math.Clamp((above - below) / (2 * level[cell] + double.Epsilon), -Steepest, Steepest) / move;
        }

        // A slice is fixed in spot while the forward drifts, so the step reads it as at its own middle.
        var forward = Math.Log(model.Forward(0.5 * (step.From + step.To)));
        low -= forward;
        high -= forward;
        return new(new(low, high, level), new(low, high, skew), low, high);
    }

    /// <summary>Averages α² over time, which keeps the step's variance, at even steps of ln S.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RootMeanSquare(
        ReadOnlySpan<LeverageSlice> slices,
        LeverageInterpolation rule,
        Interval step,
        Interval logSpots,
        Span<double> alpha)
    {
        Span<double> spots = stackalloc double[Cells + 1];
        Span<double> values = stackalloc double[Cells + 1];
        var growth = Math.Exp((logSpots.To - logSpots.From) / Cells);
        for (var cell = 0; cell <= Cells; cell++)
            spots[cell] = cell == 0 ? Math.Exp(logSpots.From) : spots[cell - 1] * growth;
        var isCubic = rule == LeverageInterpolation.CubicSpline;
        for (var k = 0; k < slices.Length; k++)
        {
            var from = k == 0 ? step.From : slices[k].Time;
            var to = k + 1 < slices.Length ? slices[k + 1].Time : step.To;
            var share = (to - from) / (step.To - step.From);
            Spline.Resample(slices[k].Spots.AsSpan(), slices[k].Values.AsSpan(), spots, values, isCubic);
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

    private readonly record struct Interval(double From, double To);
}
