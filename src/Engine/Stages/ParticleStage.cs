using System.Numerics;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.State;
using LsvStream.Quant.Particles;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Stages;

/// <summary>Finds the rates correction, with as many particles as their noise calls for.</summary>
internal sealed class ParticleStage(CalibrationTask task, StageLog log, int maxThreads, CancellationToken cancellation)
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

    /// <summary>The particles that the measured noise calls for, never fewer than were used.</summary>
    public int NextCount(RatesState? rates)
    {
        if (rates is null)
            return 0;
        var excess = rates.Baselines.Max(TypicalNoise) / task.Policy.Noise;
        return settings.Particles is null && excess > 1
            ? PowerOfTwo(Math.Min(CalibrationPolicy.MaxParticles, rates.Particles * excess * excess))
            : rates.Particles;
    }

    /// <summary>Runs the particles; null with deterministic rates.</summary>
    public RatesState? Run(Dynamics dynamics, TwoFactorSolution solved, int count)
    {
        if (!dynamics.HasRates)
            return null;
        var corrections = log.Run(Stage.Particles, () => ParticleCalibration.Run(
            dynamics, solved.Solver.Grid, solved.Spans, count, settings.Seed, cancellation, maxThreads));
        var baselines = task.Targets.Zip(corrections, (target, correction) => new RatesBaseline(target, correction));
        return new(count, dynamics, [.. baselines]);
    }

    private static double TypicalNoise(RatesBaseline baseline) =>
        Math.Sqrt(baseline.Target.Quoted(baseline.Correction.Noise).Average(error => error * error));

    private static int PowerOfTwo(double atLeast) => (int)BitOperations.RoundUpToPowerOf2((uint)atLeast);
}
