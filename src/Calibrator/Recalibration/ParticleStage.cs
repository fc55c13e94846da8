using System.Numerics;
using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Particles;
using LsvStream.Quant.Simulation;

namespace LsvStream.Calibrator.Recalibration;

/// <summary>Runs the particles when the rates correction is missing or out of date, with as many as their noise calls for.</summary>
internal sealed class ParticleStage(ExpiryTarget[] targets, CalibrationSettings settings, StageLog log, CancellationToken cancellation)
{
    private readonly Budget budget = new(settings.ToleranceBp);

    public (int Particles, RatesAnchor[] Anchors) Cold(Dynamics dynamics, TwoFactorSolution solved)
    {
        if (!dynamics.HasRates)
            return (0, []);
        var count = settings.Particles is { } chosen ? (int)BitOperations.RoundUpToPowerOf2((uint)chosen) : Budget.MinParticles;
        var anchors = Run(dynamics, solved, null, count);
        while (settings.Particles is null && count < Budget.MaxParticles && Noise(anchors) / budget.Noise is > 1 and var excess)
        {
            count = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Min(Budget.MaxParticles, count * Math.Max(2, excess * excess)));
            anchors = Run(dynamics, solved, anchors, count);
        }
        return (count, anchors);
    }

    /// <summary><paramref name="unchanged"/> counts the leading expiries that stand, and is null when the dynamics changed.</summary>
    public (int Particles, RatesAnchor[] Anchors) Warm(Dynamics dynamics, TwoFactorSolution solved, Anchor anchor, int? unchanged)
    {
        if (!dynamics.HasRates)
            return (0, []);
        if (anchor.Particles == 0)
            return Cold(dynamics, solved);
        log.Note(Stage.Particles, StageAction.Reused);
        if (unchanged is not null && targets.Zip(anchor.Rates).All(both => Budget.RatesDrift(both.Second, both.First) <= budget.RatesDriftLimit))
            return (anchor.Particles, anchor.Rates);
        var fresh = Run(dynamics, solved, anchor.Rates, anchor.Particles);
        anchor.Rates.AsSpan(0, unchanged ?? 0).CopyTo(fresh);
        return (anchor.Particles, fresh);
    }

    /// <summary>The largest over the expiries of their quotes' root-mean-square standard error.</summary>
    private static double Noise(RatesAnchor[] anchors) => anchors.Max(anchor =>
        Math.Sqrt(anchor.Correction.Noise.Skip(anchor.Target.FirstQuoted).Take(anchor.Target.QuotedCount).Average(error => error * error)));

    private RatesAnchor[] Run(Dynamics dynamics, TwoFactorSolution solved, RatesAnchor[]? prior, int count)
    {
        var corrections = log.Run(Stage.Particles, () => ParticleCalibration.Run(
            dynamics, solved.Solver.Grid, solved.Spans, prior?.Select(anchor => anchor.Correction).ToArray(), count, settings.Seed, cancellation));
        return [.. targets.Zip(corrections, (target, correction) => new RatesAnchor(target, correction))];
    }
}
