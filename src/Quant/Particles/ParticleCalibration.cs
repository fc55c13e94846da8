using System.Runtime.CompilerServices;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.Particles.Twin;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Particles;

/// <summary>The control-variate particle method: finds what the rates add to a two-factor calibration.</summary>
/// <remarks>
/// Each four-factor particle has a twin on the same draws, in which one Gaussian factor stands for both
/// rates. The twin's law is solved on grids, so the particles have only their difference from it to find.
/// Where the grids cannot resolve it, as under a very steep leverage, the twin is the two-factor model instead.
/// </remarks>
internal sealed class ParticleCalibration
{
    /// <summary>Independent scrambles, whose spread gives the standard error.</summary>
    public const int MinReplicates = 8;

    /// <summary>
    /// The twin's grids are trusted while extrapolating them moves no quoted vol by more than half a basis point, and
    /// this share of the rates' effect. What extrapolation leaves is several times smaller.
    /// </summary>
    private const double TrustedExtrapolation = 0.5e-4, TrustedShare = 0.002;

    /// <summary>Beyond this a rate moves in rare spikes, and the Gaussian term is no guide to the pace.</summary>
    private const double MostPacedSkew = 1;

    private readonly Dynamics dynamics;
    private readonly MoneynessGrid grid;
    private readonly BlockRunner runner;
    private readonly TwinRate[] twinRates;
    private readonly TwinSolution twin;
    private readonly ParticleReplicate[] replicates;
    private readonly RatesEstimate estimate;
    private readonly GaussianRatesTerm gaussian, uncorrelated;
    private readonly ParticleErrors errors;
    private readonly SliceCheck check;
    private int stepsTaken;

    private ParticleCalibration(
        Dynamics dynamics,
        Dynamics twinDynamics,
        MoneynessGrid grid,
        TwoFactorSpan[] spans,
        int particles,
        int seed,
        BlockRunner runner)
    {
        this.dynamics = dynamics;
        this.grid = grid;
        this.runner = runner;
        twinRates = TwinRate.Over(twinDynamics, spans.SelectMany(span => span.Steps).Select(step => step.Time));
        twin = new(dynamics.Variance, grid, spans, twinRates);
        estimate = new(grid, particles);
        gaussian = new(dynamics);
        var ratesAlone = dynamics.Correlation with { SpotDomestic = 0, SpotForeign = 0 };
        uncorrelated = new(dynamics with { Correlation = ratesAlone });
        errors = new(grid, twin);
        check = new(grid, twin);

        var plan = BridgePlan.Even([0, .. twinRates.Select(rate => rate.Time.End)]);
        var families = particles / ParticleReplicate.FamilySize;
        replicates = new ParticleReplicate[Math.Max(MinReplicates, families / ScrambledSobol.MaxPoints)];
        var each = families / replicates.Length;
        runner.Run(replicates.Length, (index, _) => replicates[index] = new(dynamics, grid, plan, each, seed, index));
    }

    /// <summary>Runs a power of two of <paramref name="particles"/>, 1,024 or more, through every span.</summary>
    /// <param name="dynamics">The four-factor dynamics.</param>
    /// <param name="grid">The grid of the two-factor calibration.</param>
    /// <param name="spans">The two-factor calibration.</param>
    /// <param name="particles">How many four-factor particles.</param>
    /// <param name="seed">The same seed gives the same draws.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <param name="maxThreads">The result does not depend on it.</param>
    public static RatesCorrection[] Run(
        Dynamics dynamics,
        MoneynessGrid grid,
        TwoFactorSpan[] spans,
        int particles,
        int seed,
        CancellationToken cancellation,
        int maxThreads = int.MaxValue)
    {
        using var runner = new BlockRunner(Math.Min(maxThreads, MinReplicates));
        var calibration = new ParticleCalibration(dynamics, dynamics, grid, spans, particles, seed, runner);
        List<RatesCorrection> corrections = [];
        foreach (var span in spans)
        {
            corrections.Add(calibration.Cross(span, cancellation));
            if (calibration.HasResolvedTwin(span, corrections[^1]))
                continue;
            var plain = new ParticleCalibration(dynamics, dynamics.TwoFactor(), grid, spans, particles, seed, runner);
            return Array.ConvertAll(spans, each => plain.Cross(each, cancellation));
        }
        return [.. corrections];
    }

    private bool HasResolvedTwin(TwoFactorSpan span, RatesCorrection correction)
    {
        var target = span.LocalVol.Target;
        var effect = Math.Min(target.Quoted(correction.Effect).Max(), target.Vols.Max());
        var limit = TrustedExtrapolation + TrustedShare * effect;
        return target.Quoted(errors.Extrapolation()).All(error => Math.Abs(error) <= limit);
    }

    private RatesCorrection Cross(TwoFactorSpan span, CancellationToken cancellation)
    {
        var steps = span.Steps;
        var terms = new Half[steps.Length][];
        var lifts = new Half[steps.Length][];
        var gaussianTerms = Array.ConvertAll(steps, step => gaussian.Advance(step.Time));
        var isGuide = dynamics.RateSkew <= MostPacedSkew;
        var paces = isGuide ? VariancePace.Of(span, grid, gaussianTerms) : Array.ConvertAll(steps, _ => 1.0);
        errors.Enter(span.LocalVol);
        check.Enter(span.LocalVol);
        for (var n = 0; n < steps.Length; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            var twoFactorLeverage = steps[n].Leverage();
            Advance(steps[n], paces[n], twoFactorLeverage);

            var middle = estimate.InMiddle(steps[n]);
            terms[n] = StoredTerms(steps[n], paces[n], middle, gaussianTerms[n]);
            var liftUnit = RatesCorrection.LiftUnit(steps[n].Time);
            lifts[n] = Array.ConvertAll(middle.Lift, lift => RatesCorrection.Stored(lift, liftUnit));

            // The rates' own variance and their covariance with spot can cancel in the term, but their errors do not.
            var ownTerm = uncorrelated.Advance(steps[n].Time);
            var uncancelledTerm = Math.Abs(ownTerm) + Math.Abs(gaussianTerms[n] - ownTerm);
            errors.Step(steps[n], replicates, estimate, paces[n], uncancelledTerm);
            var published = LeverageOf(steps[n], paces[n], middle);
            check.Step(steps[n], paces[n], estimate, published, twoFactorLeverage);
        }
        return new(terms, lifts, errors.Noise(), check.VolErrors(), errors.Effect());
    }

    private void Advance(TwoFactorStep step, double pace, double[] twoFactorLeverage)
    {
        var rate = twinRates[stepsTaken++];
        var leverage = LeverageOf(step, pace, estimate.Predict(step.Time, remainderShare: 1));

        // A close twin takes the particles' leverage, and so their step bias. A distant one keeps to its own smile.
        var twinLeverage = LeverageOf(step, pace, estimate.Predict(step.Time, remainderShare: rate.Likeness));
        var moved = new ParticleStep(dynamics, rate, grid, leverage, twinLeverage);
        runner.Run(TwinSolution.Tasks + replicates.Length, (task, _) =>
        {
            if (task < TwinSolution.Tasks)
                twin.Advance(task, rate, twinLeverage, twoFactorLeverage);
            else
                replicates[task - TwinSolution.Tasks].Advance(moved);
        });
        twin.Extrapolate(step);
        estimate.Update(step, twin, replicates);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] LeverageOf(TwoFactorStep step, double pace, RatesEffect effect)
    {
        var leverage = new double[effect.Term.Length];
        for (var k = 0; k < leverage.Length; k++)
        {
            var added = effect.Term[k] + (pace - 1) * step.LocalVariance[k];
            var variance = step.MiddleVariance(k);
            leverage[k] = RatesCorrection.Leverage(step.LocalVariance[k], added, variance, effect.Lift[k]);
        }
        return leverage;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Half[] StoredTerms(TwoFactorStep step, double pace, RatesEffect effect, double gaussianTerm)
    {
        var stored = new Half[effect.Term.Length];
        for (var k = 0; k < stored.Length; k++)
        {
            var added = effect.Term[k] + (pace - 1) * step.LocalVariance[k];
            stored[k] = RatesCorrection.Stored(added - gaussianTerm, RatesCorrection.TermUnit);
        }
        return stored;
    }
}
