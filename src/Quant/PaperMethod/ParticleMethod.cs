using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Simulation;
using MathNet.Numerics.Statistics;

namespace LsvStream.Quant.PaperMethod;

/// <summary>
/// The variance reduction factors of p*, X₁* and X₂* at one time, each the median over the slice's strikes.
/// </summary>
internal sealed record VarianceReduction(double Time, double ConditionalVariance, double Call, double Digital);

/// <summary>
/// The leverage that Algorithm 1 found, its factors (none without controls), and how many nodes were clamped.
/// </summary>
internal sealed record ParticleResult(
    LeverageSurface Leverage, ImmutableArray<VarianceReduction> Reductions, int ClampedNodes);

/// <summary>
/// The paper's Algorithm 1: each slice is estimated from the particles at its own start, and holds for one step.
/// </summary>
/// <param name="model">Gives the dynamics, the spot and the curves. Its leverage is not read.</param>
/// <param name="twin">The two-factor calibration of the same market and variance.</param>
/// <param name="options">The particles, the steps and the switch for the controls.</param>
internal sealed class ParticleMethod(ModelDocument model, TwoFactorTwin twin, ParticleOptions options)
{
    private readonly Dynamics dynamics = Dynamics.Of(model);

    public ParticleResult Run(IProgress<double>? progress, CancellationToken cancellation)
    {
        var steps = Steps();
        using var particles = new ParticleSystem(dynamics, [0, .. steps.Select(step => step.End)], options);
        var dupire = new DupireSystem(twin.LocalVol.Max(span => span.Target.Vols.Length) + 1);
        var slices = new List<LeverageSlice>();
        var reductions = new List<VarianceReduction>();
        var clamped = 0;

        // At time zero E[V|S] = v₀ and Q = 0, so the two systems start with the same slice.
        var strikes = SliceGrid.StrikesFor(Math.Sqrt(steps[0].Span.Curve.Variance(0) * steps[0].End), options);
        var twinSlice = TwinSlice(0, strikes, twin.ConditionalVariance(0, strikes), steps[0].Span.Curve);
        slices.Add(twinSlice);
        foreach (var (m, (start, time, span, previous)) in steps[..^1].Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var prices = new DupirePrices(dupire, span, previous, time);
            var curve = steps[m + 1].Span.Curve;
            var spot = model.Spot / model.Forward(time);
            var deviation = Black.ImpliedDeviation(0, prices.Call(1), span.Target.Width);
            var grid = SliceGrid.Of(time, deviation, spot, Math.Sqrt(curve.Variance(Math.Log(spot))), options);
            var sums = particles.Advance(start, time, Table(slices[^1]), Table(twinSlice), grid);
            var twinVariance = twin.ConditionalVariance(time, grid.Strikes);
            NodeEstimate Estimate(double strike, int j) => options.Controls
                ? NodeEstimate.WithControls(sums[j], options.Count, dynamics, time, strike, prices, twinVariance[j])
                : NodeEstimate.Plain(sums[j], options.Count, dynamics, time);
            NodeLeverage Leverage(double strike, NodeEstimate estimate) => estimate.Leverage(
                strike, curve.Variance(Math.Log(strike)), prices.Density(strike), dynamics.Variance.Mean(time));
            var estimates = grid.Strikes.Select(Estimate).ToArray();
            var nodes = grid.Strikes.Zip(estimates, Leverage).ToArray();
            slices.Add(Slice(time, grid.Strikes, nodes.Select(node => node.Leverage)));
            twinSlice = TwinSlice(time, grid.Strikes, twinVariance, curve);
            clamped += nodes.Count(node => node.IsClamped);
            if (options.Controls)
                reductions.Add(Reduction(time, estimates));
            progress?.Report((m + 1.0) / (steps.Length - 1));
        }
        return new(new(LeverageInterpolation.CubicSpline, [.. slices]), [.. reductions], clamped);
    }

    private static VarianceReduction Reduction(double time, NodeEstimate[] estimates)
    {
        double Median(Func<NodeEstimate, Controlled> part) =>
            estimates.Select(estimate => part(estimate).Reduction).Where(double.IsFinite).Median();
        return new(time, Median(node => node.Variance), Median(node => node.Call), Median(node => node.Digital));
    }

    /// <summary>Even steps from each expiry to the next.</summary>
    private Step[] Steps() =>
    [
        .. twin.LocalVol.SelectMany((span, i) =>
        {
            var previous = i > 0 ? twin.LocalVol[i - 1] : null;
            double start = previous?.Target.Time ?? 0;
            double count = Math.Ceiling((span.Target.Time - start) * options.StepsPerYear);
            double Time(int k) => double.Lerp(start, span.Target.Time, k / count);
            return Enumerable.Range(0, (int)count).Select(k => new Step(Time(k), Time(k + 1), span, previous));
        }),
    ];

    private LeverageTable Table(LeverageSlice slice) =>
        LeverageTable.Of(slice, LeverageInterpolation.CubicSpline, model.Forward(slice.Time));

    private LeverageSlice TwinSlice(double time, double[] strikes, double[] variances, LocalVolCurve curve) =>
        Slice(time, strikes,
            strikes.Zip(variances, (strike, variance) => Math.Sqrt(curve.Variance(Math.Log(strike)) / variance)));

    /// <summary>Rounded to single precision's digits, since a document holds over a thousand slices.</summary>
    private LeverageSlice Slice(double time, double[] strikes, IEnumerable<double> values)
    {
        static double Short(double value) => (double)(decimal)(float)value;
        var forward = model.Forward(time);
        return new(time, [.. strikes.Select(strike => Short(strike * forward))], [.. values.Select(Short)]);
    }

    /// <summary>A step, with the local vol of its span and of the span before.</summary>
    private sealed record Step(double Start, double End, LocalVolSpan Span, LocalVolSpan? Previous);
}
