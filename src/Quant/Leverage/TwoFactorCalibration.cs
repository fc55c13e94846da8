using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Leverage;

/// <summary>Finds the two-factor leverage α² = σ² / E[V|y] by stepping the density forward under it.</summary>
/// <remarks>
/// A step needs E[V|y] at its middle before it is taken. A predictor from an earlier calibration gives the ratio of
/// that to the value at the start; without one the step is first order, and serves only to make a predictor.
/// </remarks>
internal sealed class TwoFactorCalibration(
    HestonParameters heston, Resolution resolution, MoneynessGrid grid, ITwoFactorDensity initial)
{
    /// <summary>Keeps a predictor finite in half precision.</summary>
    private const double MaxPredictedRise = 1e4;

    /// <summary>v₀ counts as at least this share of the first step's mean, since it may be 0.</summary>
    private const double LeastStartShare = 1e-3;

    public MoneynessGrid Grid => grid;

    /// <summary>Each step's E[V|y] at the middle over that at the start, less 1.</summary>
    public static Half[][] Predictor(TwoFactorSpan span) => Array.ConvertAll(span.Steps, step =>
    {
        var row = new Half[step.StartVariance.Length];
        for (var k = 0; k < row.Length; k++)
            row[k] = (Half)(float)Math.Min(step.MiddleVariance(k) / step.StartVariance[k] - 1, MaxPredictedRise);
        return row;
    });

    /// <summary>Calibrates the spans after <paramref name="kept"/>.</summary>
    public TwoFactorSpan[] Run(
        LocalVolSpan[] localVol,
        Half[][][]? predictors,
        ReadOnlySpan<TwoFactorSpan> kept,
        CancellationToken cancellation)
    {
        var spans = new TwoFactorSpan[localVol.Length];
        kept.CopyTo(spans);
        for (var i = kept.Length; i < spans.Length; i++)
        {
            var previous = i > 0 ? spans[i - 1] : null;
            var density = (previous?.Checkpoint ?? initial).Fork();
            var times = resolution.Steps(localVol[i].Target, previous?.LocalVol.Target, heston.XiBreaks);
            var steps = new TwoFactorStep[times.Length];
            var start = previous?.Steps[^1].EndVariance ?? InitialVariance(times[0]);
            double held = 0;
            for (var n = 0; n < steps.Length; n++)
            {
                cancellation.ThrowIfCancellationRequested();
                steps[n] = Step(density, times[n], localVol[i].Curve, start, predictors?[i][n]);
                held = Math.Max(held, density.Measure(steps[n].EndVariance, steps[n].EndMass));
                start = steps[n].EndVariance;
            }
            spans[i] = new(localVol[i], steps, density, MarginalGap(localVol[i], steps[^1]), held);
        }
        return spans;
    }

    /// <summary>v₀, kept positive, at every node.</summary>
    private double[] InitialVariance(TimeStep first) =>
        [.. Enumerable.Repeat(Math.Max(heston.V0, LeastStartShare * heston.Mean(first)), grid.Count)];

    /// <summary>Moves the density over a step, whose end is left to be measured.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TwoFactorStep Step(
        ITwoFactorDensity density, TimeStep time, LocalVolCurve curve, double[] start, Half[]? predictor)
    {
        var step = new TwoFactorStep(
            time,
            LocalVariance: new double[grid.Count],
            StartVariance: start,
            EndVariance: new double[grid.Count],
            EndMass: new double[grid.Count]);
        var width = time.MiddleWidth;
        var startMean = time.Start > 0 ? heston.Mean(time.Start) : start[0];
        var meanRise = heston.Mean(time) / startMean;
        Span<double> leverage = stackalloc double[grid.Count];
        curve.Variances(grid.Nodes, width, step.LocalVariance);
        for (var k = 0; k < leverage.Length; k++)
        {
            var rise = predictor is null ? meanRise : 1 + (float)predictor[k];
            leverage[k] = Math.Sqrt(step.LocalVariance[k] / (start[k] * rise));
        }
        density.Advance(time, leverage);
        return step;
    }

    /// <summary>Compares puts struck at the forward: an unstable step shows here when it shows nowhere else.</summary>
    private double MarginalGap(LocalVolSpan localVol, TwoFactorStep last)
    {
        double put = 0;
        var width = last.Time.EndWidth;
        for (var k = 0; k < grid.Centre; k++)
            put += last.EndMass[k] * (1 - Math.Exp(grid.Nodes[k] * width));
        var dupirePut = localVol.Prices[localVol.Grid.Centre];
        return Black.ImpliedDeviation(0, put, width) / Black.ImpliedDeviation(0, dupirePut, width) - 1;
    }
}
