using System.Runtime.CompilerServices;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.ShortRates;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Particles;

/// <summary>The control-variate particle method: finds what the rates add to a two-factor calibration.</summary>
internal sealed class ParticleCalibration
{
    public const int MinReplicates = 8;
    private const int TableCells = 256;
    private const double MinLift = -0.9, MaxLift = 9;

    // The smoothers' λ times the particle count. Their bias then stays well under the noise, at any count.
    private const double TermSmoothing = 1, LiftSmoothing = 3;
    private readonly Dynamics dynamics, twinDynamics;
    private readonly MoneynessGrid grid;
    private readonly ParticleReplicate[] replicates;
    private readonly BlockRunner runner;
    private readonly GaussianRatesTerm gaussian, uncorrelated;
    private readonly DensitySmoother termSmoother, liftSmoother;
    private readonly ParticleErrors errors;
    private readonly double[] tableNodes =
        [.. Enumerable.Range(0, TableCells + 1).Select(k => SliceWriter.Reach * (2.0 * k / TableCells - 1))];
    private readonly (double Term, double Lift)[] lastExpected;

    // At the current time: the rates term less its Gaussian part, and the lift of E[V|y].
    private double[] term, lift;

    private ParticleCalibration(Dynamics dynamics, MoneynessGrid grid, BridgePlan plan, int particles, int seed, BlockRunner runner)
    {
        (this.dynamics, twinDynamics, this.grid, this.runner, gaussian) = (dynamics, dynamics.TwoFactor, grid, runner, new(dynamics));
        (term, lift, lastExpected, errors) = (new double[grid.Count], new double[grid.Count], new (double, double)[grid.Count], new(grid));
        uncorrelated = new(dynamics with { Correlation = dynamics.Correlation with { SpotDomestic = 0, SpotForeign = 0 } });
        termSmoother = new(grid, TermSmoothing / particles);
        liftSmoother = new(grid, LiftSmoothing / particles);
        replicates = new ParticleReplicate[Math.Max(MinReplicates, particles / (2 * ScrambledSobol.MaxPoints))];
        var families = particles / (2 * replicates.Length);
        runner.Run(replicates.Length, (index, _) => replicates[index] = new(dynamics, grid, plan, families, seed, index));
    }

    /// <summary>Runs a power of two of <paramref name="particles"/>, 1,024 or more, through every span.</summary>
    /// <param name="dynamics">The four-factor dynamics.</param>
    /// <param name="grid">The grid of the two-factor calibration.</param>
    /// <param name="spans">The two-factor calibration.</param>
    /// <param name="prior">An earlier result on the same steps, which predicts the leverage over each step; or empty.</param>
    /// <param name="particles">How many four-factor particles.</param>
    /// <param name="seed">The same seed gives the same draws.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <param name="maxThreads">The result does not depend on it.</param>
    public static RatesCorrection[] Run(
        Dynamics dynamics, MoneynessGrid grid, TwoFactorSpan[] spans, RatesCorrection[] prior, int particles, int seed,
        CancellationToken cancellation, int maxThreads = int.MaxValue)
    {
        using var runner = new BlockRunner(Math.Min(maxThreads, MinReplicates));
        var plan = BridgePlan.Even([0, .. spans.SelectMany(span => span.Steps).Select(step => step.Time.End)]);
        var calibration = new ParticleCalibration(dynamics, grid, plan, particles, seed, runner);
        return [.. spans.Select((span, i) => calibration.Cross(span, prior.ElementAtOrDefault(i), cancellation))];
    }

    private RatesCorrection Cross(TwoFactorSpan span, RatesCorrection? prior, CancellationToken cancellation)
    {
        Half[][] terms = new Half[span.Steps.Length][], lifts = new Half[span.Steps.Length][];
        errors.Enter(span.LocalVol);
        for (var n = 0; n < terms.Length; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            (terms[n], lifts[n]) = Step(span.Steps[n], prior?.Term[n], prior?.VarianceLift[n]);
        }
        return new(terms, lifts, errors.Noise(), errors.FloorError(), errors.Effect());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Half[] Term, Half[] Lift) Step(TwoFactorStep step, Half[]? priorTerm, Half[]? priorLift)
    {
        var (time, count) = (step.Time, grid.Count);
        double gaussianTerm = gaussian.Advance(time), unit = RatesCorrection.TermUnit, liftUnit = RatesCorrection.LiftUnit(time);
        Span<double> hybrid = stackalloc double[count], twin = stackalloc double[count];
        for (var k = 0; k < count; k++)
        {
            // The prior says how far each estimate moves in half a step; the level is this run's own.
            var expected = priorTerm is null ? default : (Term: unit * (float)priorTerm[k], Lift: liftUnit * (float)priorLift![k]);
            var ahead = term[k] + 0.5 * (expected.Term - lastExpected[k].Term);
            var liftAhead = lift[k] + 0.5 * (expected.Lift - lastExpected[k].Lift);
            lastExpected[k] = expected;
            hybrid[k] = RatesCorrection.Leverage(step.LocalVariance[k], gaussianTerm + ahead, step.MiddleVariance(k), liftAhead);
            twin[k] = Math.Sqrt(step.LocalVariance[k] / step.MiddleVariance(k));
        }
        var moved = new ParticleStep(
            new(dynamics, time.Start, time.End), new(twinDynamics, time.Start, time.End),
            Table(hybrid, time), Table(twin, time), time.EndWidth,
            dynamics.Domestic is { } domestic ? CirBond.Forward(domestic, time.End) : 0,
            dynamics.Foreign is { } foreign ? CirBond.Forward(foreign, time.End) : 0, step.EndVariance);
        runner.Run(replicates.Length, (index, _) => replicates[index].Advance(moved));

        var (termAtStart, liftAtStart) = (term, lift);
        Estimate(step.EndMass);

        // The rates' own variance and their covariance with spot can cancel in the term, but their errors do not.
        uncorrelated.Advance(time);
        var gross = Math.Abs(uncorrelated.AtEnd) + Math.Abs(gaussian.AtEnd - uncorrelated.AtEnd);
        errors.Step(step, replicates, term, gaussian.AtEnd, gross, lift);
        Half[] middleTerm = new Half[count], middleLift = new Half[count];
        for (var k = 0; k < count; k++)
        {
            middleTerm[k] = (Half)(float)Math.Clamp(0.5 * (termAtStart[k] + term[k]) / unit, -6e4, 6e4);
            middleLift[k] = (Half)(float)(0.5 * (liftAtStart[k] + lift[k]) / liftUnit);
        }
        return (middleTerm, middleLift);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Estimate(double[] mass)
    {
        (term, lift) = (new double[grid.Count], new double[grid.Count]);
        var share = 1.0 / replicates.Length;
        foreach (var replicate in replicates)
        {
            for (var k = 0; k < term.Length; k++)
                (term[k], lift[k]) = (term[k] + share * replicate.Term[k], lift[k] + share * replicate.VarianceLift[k]);
        }
        termSmoother.Divide(term, mass);
        liftSmoother.Divide(lift, mass);
        for (var k = 0; k < term.Length; k++)
            (term[k], lift[k]) = (term[k] - gaussian.AtEnd, Math.Clamp(lift[k], MinLift, MaxLift));
    }

    private LeverageTable Table(ReadOnlySpan<double> leverage, TimeStep time)
    {
        Span<double> values = stackalloc double[tableNodes.Length];
        Spline.Resample(grid.Nodes, leverage, tableNodes, values);
        return new(-SliceWriter.Reach * time.MiddleWidth, SliceWriter.Reach * time.MiddleWidth, values);
    }
}
