using System.Numerics;
using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Particles;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Recalibration;

/// <summary>Runs the particles when the rates correction is missing or out of date, with as many as their noise calls for.</summary>
internal sealed class ParticleStage(ExpiryTarget[] targets, CalibrationSettings settings, StageLog log, CancellationToken cancellation)
{
    private readonly Budget budget = new(settings.ToleranceBp);

    /// <summary>The particles to start with: fewer where a Gaussian estimate says that the rates hardly matter.</summary>
    public int FirstCount(Dynamics dynamics, TwoFactorSolution solved)
    {
        if (!dynamics.HasRates)
            return 0;
        var gaussian = new GaussianRatesTerm(dynamics);
        var variance = solved.Spans.SelectMany(span => span.Steps).Sum(step => Math.Abs(gaussian.Advance(step.Time)) * step.Time.Length);
        var effect = 0.5 * variance / (targets[^1].Width * Math.Sqrt(targets[^1].Time));
        var share = Math.Min(1, effect / budget.SmallEffect);
        return PowerOfTwo(settings.Particles ?? Math.Max(Budget.MinParticles, share * Budget.UsualParticles));
    }

    /// <summary>The particles that the measured noise calls for, never fewer than <paramref name="count"/>.</summary>
    public int NextCount(RatesAnchor[] anchors, int count)
    {
        var noise = anchors.Select(anchor => Math.Sqrt(anchor.Target.Quoted(anchor.Correction.Noise).Average(error => error * error)));
        var excess = noise.DefaultIfEmpty().Max() / budget.Noise;
        return settings.Particles is null && excess > 1 ? PowerOfTwo(Math.Min(Budget.MaxParticles, count * excess * excess)) : count;
    }

    /// <summary><paramref name="unchanged"/> counts the leading expiries that stand, and is null when the dynamics changed.</summary>
    public RatesAnchor[] Warm(Dynamics dynamics, TwoFactorSolution solved, Anchor anchor, int? unchanged)
    {
        if (!dynamics.HasRates)
            return anchor.Rates;
        log.Note(Stage.Particles, StageAction.Reused);
        bool Stands(int expiry) => Budget.RatesDrift(anchor.Rates, i => targets[i], expiry) <= budget.RatesDriftLimit(anchor.Rates[expiry]);
        if (unchanged is not null && Enumerable.Range(0, targets.Length).All(Stands))
            return anchor.Rates;
        var fresh = Run(dynamics, solved, anchor.Rates, anchor.Particles);
        anchor.Rates.AsSpan(0, unchanged ?? 0).CopyTo(fresh);
        return fresh;
    }

    /// <summary>Runs the particles, predicting each step's leverage from <paramref name="prior"/> unless that is empty.</summary>
    public RatesAnchor[] Run(Dynamics dynamics, TwoFactorSolution solved, RatesAnchor[] prior, int count)
    {
        if (!dynamics.HasRates)
            return [];
        var corrections = log.Run(Stage.Particles, () => ParticleCalibration.Run(
            dynamics, solved.Solver.Grid, solved.Spans, [.. prior.Select(anchor => anchor.Correction)],
            count, settings.Seed, cancellation));
        return [.. targets.Zip(corrections, (target, correction) => new RatesAnchor(target, correction))];
    }

    private static int PowerOfTwo(double atLeast) => (int)BitOperations.RoundUpToPowerOf2((uint)atLeast);
}
