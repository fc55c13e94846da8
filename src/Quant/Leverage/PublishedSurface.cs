using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Particles;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Leverage;

/// <summary>The leverage in spot, as a model publishes it.</summary>
/// <param name="Slices">A slice to each step, holding the leverage of the step's middle.</param>
/// <param name="LocalVol">A slice of Dupire's vol to each expiry, for readers to plot.</param>
/// <param name="MaxLeverage">The largest value of any slice.</param>
/// <param name="NearestFloor">
/// By expiry, the least |z| at which the leverage is floored; infinity where it is not.
/// </param>
/// <param name="ClampedMass">
/// By expiry, the most probability at any step for which E[V|y] or the rates' correction was at a limit.
/// </param>
internal sealed record PublishedSurface(
    ImmutableArray<LeverageSlice> Slices,
    ImmutableArray<LeverageSlice> LocalVol,
    double MaxLeverage,
    double[] NearestFloor,
    double[] ClampedMass)
{
    /// <summary>A plot of the local vol reaches three widths each way, a little past the 10-delta strikes.</summary>
    private const int PlotNodesASide = 10;
    private const double PlotSpacing = 0.3;

    /// <summary>
    /// Joins the two-factor calibration to the <paramref name="rates"/> correction, which may be empty.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PublishedSurface Of(
        Dynamics dynamics,
        MoneynessGrid grid,
        TwoFactorSpan[] spans,
        RatesCorrection[] rates,
        Func<double, double> forward)
    {
        var writer = new SliceWriter(grid);
        var gaussian = new GaussianRatesTerm(dynamics);
        var slices = ImmutableArray.CreateBuilder<LeverageSlice>();
        var values = new double[grid.Count];
        var nearestFloor = new double[spans.Length];
        var clampedMass = Array.ConvertAll(spans, span => span.HeldMass);
        double largest = 0;
        for (var i = 0; i < spans.Length; i++)
        {
            nearestFloor[i] = double.PositiveInfinity;
            for (var n = 0; n < spans[i].Steps.Length; n++)
            {
                var step = spans[i].Steps[n];
                var terms = rates.ElementAtOrDefault(i)?.Term[n];
                var lifts = rates.ElementAtOrDefault(i)?.VarianceLift[n];
                var shared = terms is null ? 0 : gaussian.Advance(step.Time);
                var liftUnit = RatesCorrection.LiftUnit(step.Time);
                double clamped = 0;
                for (var k = 0; k < values.Length; k++)
                {
                    var term = terms is null ? 0 : shared + RatesCorrection.TermUnit * (float)terms[k];
                    var lift = lifts is null ? 0 : liftUnit * (float)lifts[k];
                    values[k] = RatesCorrection.Leverage(step.LocalVariance[k], term, step.MiddleVariance(k), lift);
                    clamped += RatesCorrection.IsAtLimit(term, lift) ? step.EndMass[k] : 0;
                    if (k < writer.First || k >= writer.First + writer.Count)
                        continue;
                    largest = double.MaxNative(largest, values[k]);
                    if (term < (RatesCorrection.Floor - 1) * step.LocalVariance[k])
                        nearestFloor[i] = Math.Min(nearestFloor[i], Math.Abs(grid.Nodes[k]));
                }
                clampedMass[i] = Math.Max(clampedMass[i], clamped);
                slices.Add(writer.Write(step.Time.Start, step.Time.MiddleWidth, forward(step.Time.Middle), values));
            }
        }
        var localVol = spans.Select(span => LocalVolSlice(span, forward));
        return new(slices.DrainToImmutable(), [.. localVol], largest, nearestFloor, clampedMass);
    }

    private static LeverageSlice LocalVolSlice(TwoFactorSpan span, Func<double, double> forward)
    {
        var target = span.LocalVol.Target;
        var start = span.Steps[0].Time.Start;
        var nodes = Enumerable.Range(-PlotNodesASide, 2 * PlotNodesASide + 1);
        double[] y = [.. nodes.Select(k => PlotSpacing * k * target.Width)];
        var centre = forward(0.5 * (start + target.Time));
        var spots = Array.ConvertAll(y, at => centre * Math.Exp(at));
        var vols = Array.ConvertAll(y, at => Math.Exp(span.LocalVol.Curve.LogVol(at)));
        return SliceWriter.Rounded(start, spots, vols);
    }
}
