using System.Numerics;
using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.State;
using LsvStream.Quant.Particles;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Stages;

/// <summary>Finds the rates correction, with as many particles as their noise calls for.</summary>
internal sealed class ParticleStage(CalibrationTask task, StageLog log, CancellationToken cancellation)
{
    private readonly CalibrationSettings settings = task.Settings.Calibration;

    /// <summary>The particles to start with: fewer where a Gaussian estimate says the rates hardly matter.</summary>
    public int FirstCount(Dynamics dynamics, TwoFactorSolution solved)
    {
        if (!dynamics.HasRates)
            return 0;
        var gaussian = new GaussianRatesTerm(dynamics);
        var steps = solved.Spans.SelectMany(span => span.Steps);
        var variance = steps.Sum(step => Math.Abs(gaussian.Advance(step.Time)) * step.Time.Length);
        var last = task.Targets[^1];
        var effect = 0.5 * variance / (last.Width * Math.Sqrt(last.Time));
        var wanted = Math.Min(1, effect / task.Policy.SmallEffect) * CalibrationPolicy.UsualParticles;
        return PowerOfTwo(settings.Particles ?? Math.Max(CalibrationPolicy.MinParticles, wanted));
    }

    /// <summary>The particles that the measured noise calls for, never fewer than <paramref name="count"/>.</summary>
    public int NextCount(RatesBaseline[] baselines, int count)
    {
        var excess = baselines.Select(TypicalNoise).DefaultIfEmpty().Max() / task.Policy.Noise;
        return settings.Particles is null && excess > 1
            ? PowerOfTwo(Math.Min(CalibrationPolicy.MaxParticles, count * excess * excess))
            : count;
    }

    public RatesBaseline[] Warm(Dynamics dynamics, TwoFactorSolution solved, WarmState state, Renewal renewal)
    {
        if (dynamics.HasRates)
            log.Note(Stage.Particles, StageAction.Reused);
        if (!renewal.IsDue)
            return state.Rates;
        var fresh = Run(dynamics, solved, state.Rates, state.Particles);
        return [.. state.Rates[..renewal.KeptExpiries], .. fresh[renewal.KeptExpiries..]];
    }

    /// <summary>Runs the particles, predicting each step's leverage from <paramref name="prior"/> if any.</summary>
    public RatesBaseline[] Run(Dynamics dynamics, TwoFactorSolution solved, RatesBaseline[] prior, int count)
    {
        if (!dynamics.HasRates)
            return [];
        var predicted = Array.ConvertAll(prior, baseline => baseline.Correction);
        var corrections = log.Run(Stage.Particles, () => ParticleCalibration.Run(
            dynamics, solved.Solver.Grid, solved.Spans, predicted, count, settings.Seed, cancellation));
        return [.. task.Targets.Zip(corrections, (target, correction) => new RatesBaseline(target, correction))];
    }

    private static double TypicalNoise(RatesBaseline baseline) =>
        Math.Sqrt(baseline.Target.Quoted(baseline.Correction.Noise).Average(error => error * error));

    private static int PowerOfTwo(double atLeast) => (int)BitOperations.RoundUpToPowerOf2((uint)atLeast);
}
