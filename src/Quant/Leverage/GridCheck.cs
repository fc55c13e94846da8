using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Leverage;

/// <summary>Measures what the grids, the time steps and the slices' own format cost in vol.</summary>
/// <remarks>
/// The two-factor slices, exactly as they would be published, drive a second density with half the steps and spacing.
/// Its local variance α² E[V|y] differs from Dupire's by the error of the first, less the quarter that they share.
/// </remarks>
internal sealed class GridCheck
{
    /// <summary>Restores that quarter.</summary>
    private const double Richardson = 4.0 / 3;

    private readonly MoneynessGrid fine;
    private readonly SliceWriter writer;
    private readonly AdiDensity density;
    private readonly ErrorPropagation propagation = new(1);
    private readonly double[] spots, leverage;
    private readonly double[][] excess;
    private double[] variance, mass, nextVariance, nextMass;

    private GridCheck(HestonParameters heston, Resolution resolution, MoneynessGrid grid, TwoFactorSpan[] spans)
    {
        fine = new(2 * resolution.NodesASide);
        writer = new(grid);
        var firstExpiry = spans[0].LocalVol.Target.Time;
        var horizon = spans[^1].LocalVol.Target.Time;

        // The error in the variance direction is the smallest, so it is refined a little less.
        density = new(heston, fine, firstExpiry, horizon, resolution.VarianceNodes * 5 / 3);
        spots = new double[fine.Count];
        leverage = new double[fine.Count];
        excess = [new double[fine.Count]];
        variance = new double[fine.Count];
        mass = new double[fine.Count];
        nextVariance = new double[fine.Count];
        nextMass = new double[fine.Count];
    }

    /// <summary>The error in each target vol, by expiry, given ln F(t) up to a constant.</summary>
    public static double[][] Run(
        HestonParameters heston, Resolution resolution, MoneynessGrid grid, TwoFactorSpan[] spans,
        Func<double, double> logForward, CancellationToken cancellation)
    {
        var check = new GridCheck(heston, resolution, grid, spans);
        return Array.ConvertAll(spans, span =>
        {
            cancellation.ThrowIfCancellationRequested();
            check.propagation.Enter(span.LocalVol);
            foreach (var step in span.Steps)
                check.Follow(step, span.LocalVol.Curve, logForward);
            return Array.ConvertAll(check.propagation.VolErrors(0), error => Richardson * error);
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow(TwoFactorStep step, LocalVolCurve curve, Func<double, double> logForward)
    {
        var time = step.Time;
        var slice = writer.Write(time.Start, time.MiddleWidth, 1, step.Leverage());
        Array.Clear(excess[0]);
        ReadOnlySpan<TimeStep> halves = [time.Part(time.Start, time.Middle), time.Part(time.Middle, time.End)];
        foreach (var half in halves)
        {
            var width = half.MiddleWidth;
            var shift = logForward(half.Middle) - logForward(time.Middle);
            for (var k = 0; k < spots.Length; k++)
                spots[k] = Math.Exp(fine.Nodes[k] * width + shift);
            Spline.Resample(slice.Spots.AsSpan(), slice.Values.AsSpan(), spots, leverage);
            density.Advance(half, leverage);
            density.Measure(nextVariance, nextMass);
            for (var k = 0; k < spots.Length && half.Start > 0; k++)
            {
                var achieved = leverage[k] * leverage[k] * 0.5 * (variance[k] + nextVariance[k]);
                var wanted = curve.Variance(fine.Nodes[k] * width);
                excess[0][k] += 0.25 * (mass[k] + nextMass[k]) * (achieved / wanted - 1);
            }
            (variance, nextVariance) = (nextVariance, variance);
            (mass, nextMass) = (nextMass, mass);
        }
        propagation.Step(time.Length, fine.At(time.MiddleWidth), excess);
    }
}
