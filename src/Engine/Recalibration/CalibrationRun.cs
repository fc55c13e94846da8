using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Quant.Heston;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Recalibration;

/// <summary>One calibration of one market: decides which stages the market's change calls for, and runs them.</summary>
internal sealed class CalibrationRun
{
    private const int MaxRefinements = 3;
    private static readonly double[] XiCuts = [0.5, 0.25, 0];
    private readonly ResolvedMarket market;
    private readonly ModelSettings settings;
    private readonly ShortRateCache cache;
    private readonly StageLog log;
    private readonly ExpiryTarget[] targets;
    private readonly TwoFactorStage twoFactor;
    private readonly ParticleStage particles;

    public CalibrationRun(ResolvedMarket market, ModelSettings settings, ShortRateCache cache, StageLog log, CancellationToken cancellation)
    {
        (this.market, this.settings, this.cache, this.log) = (market, settings, cache, log);
        targets = log.Run(Stage.Market, () => SmileCompletion.Targets(market.Smiles));
        twoFactor = new(market, targets, settings.Calibration, log, cancellation);
        particles = new(targets, settings.Calibration, log, cancellation);
    }

    private bool HasRates => settings.Calibration.Model == ModelKind.Hybrid;

    private bool HasRandomRate =>
        HasRates && (market.Domestic.Caps ?? market.Foreign.Caps ?? (object?)settings.Domestic.Cir ?? settings.Foreign.Cir) is not null;

    private Correlations Correlation => (HasRates ? settings.Pair.Correlation : null) ?? Correlations.None;

    /// <summary>Why <paramref name="previous"/> cannot seed this market, or null when it can.</summary>
    public string? Obstacle(Calibration previous)
    {
        var anchors = previous.Anchor.Grid;
        if (anchors.Length != targets.Length || !targets.Zip(anchors).All(both => both.First.HasLayoutOf(both.Second.Target)))
            return "the set of quoted options changed";
        if (previous.Anchor.Particles > 0 != HasRandomRate)
            return "a short rate gained or lost its caps";
        var move = targets.Select((target, i) => target.MoveFrom(previous.Solved?.LocalVol[i].Target ?? anchors[i].Target)).Max();
        return move > Budget.LargeMove ? $"a vol moved by {100 * move:0}% of itself" : null;
    }

    public Calibration Cold()
    {
        var (domestic, foreign) = ShortRates(null);
        var (variance, (resolution, grid, solved)) = SolvableVariance(domestic, foreign);
        var dynamics = DynamicsOf(variance, domestic, foreign);
        var count = particles.FirstCount(dynamics, solved);
        var rates = particles.Run(dynamics, solved, [], count);
        for (var round = 0; round < MaxRefinements; round++)
        {
            var (wanted, aims) = (particles.NextCount(rates, count), BetterAims(grid, rates));
            if (wanted == count && aims is null)
                break;
            if (aims is not null)
                (grid, solved) = twoFactor.Aim(dynamics.Variance, resolution, solved, aims);
            rates = particles.Run(dynamics, solved, rates, count = wanted);
        }
        return new(domestic, foreign, dynamics, new(variance, resolution, grid, count, rates, []), solved);
    }

    /// <summary>Null when a self-check fails, which calls for a cold start.</summary>
    public Calibration? Warm(Calibration previous)
    {
        var anchor = previous.Anchor;
        var (domestic, foreign) = ShortRates(previous);
        var variance = Variance(domestic, foreign, anchor.Variance);
        var dynamics = DynamicsOf(variance, domestic, foreign);
        var sameVariance = dynamics.Variance == previous.Dynamics.Variance;
        var standing = sameVariance ? previous.Solved : null;
        var unchanged = standing?.LocalVol.TakeWhile((span, i) => span.Target.IsSameAs(targets[i])).Count() ?? 0;
        if (twoFactor.Warm(dynamics.Variance, anchor, standing, unchanged, sameVariance) is not var (grid, solved))
            return null;
        var rates = particles.Warm(dynamics, solved, anchor, dynamics == previous.Dynamics ? unchanged : null);
        if (variance != anchor.Variance || grid != anchor.Grid || rates != anchor.Rates)
            anchor = new(variance, anchor.Resolution, grid, anchor.Particles, rates, []);
        return new(domestic, foreign, dynamics, anchor, solved);
    }

    /// <summary>The calibration that a recorded anchor and parameters give on this market, with no decision made anew.</summary>
    public Calibration Reproduce(Calibration recorded) =>
        recorded with { Solved = twoFactor.Solve(recorded.Dynamics.Variance, recorded.Anchor.Resolution, recorded.Anchor.Grid, null, 0) };

    /// <summary>Aims that cancel the measured errors of the grids and the floor; null when the present ones do well enough.</summary>
    private double[][]? BetterAims(GridAnchor[] grid, RatesAnchor[] rates)
    {
        double Cancelling(int i, int k) => Math.Clamp(
            -grid[i].Error[k] - (rates.Length > 0 ? rates[i].Correction.FloorError[k] : 0),
            -Budget.MaxAim * targets[i].Vols[k], Budget.MaxAim * targets[i].Vols[k]);
        double[][] aims = [.. targets.Select((target, i) => target.Vols.Select((_, k) => Cancelling(i, k)).ToArray())];
        var changes = grid.SelectMany((span, i) => span.Target.Quoted([.. aims[i].Zip(span.Seed.Aim, (a, b) => Math.Abs(a - b))]));
        return changes.Aggregate(Math.Max) > new Budget(settings.Calibration.ToleranceBp).KnownError ? aims : null;
    }

    private (ShortRate Domestic, ShortRate Foreign) ShortRates(Calibration? previous)
    {
        ShortRate[] rates = [ShortRate.Deterministic, ShortRate.Deterministic];
        void Fit(int side, int worker) => rates[side] = side == 0
            ? ShortRate.For(market.Domestic, settings.Domestic.Cir, previous?.Domestic, cache)
            : ShortRate.For(market.Foreign, settings.Foreign.Cir, previous?.Foreign, cache);
        ShortRate[] FitBoth()
        {
            using var runner = new BlockRunner(previous is null ? 2 : 1);
            runner.Run(2, Fit);
            return rates;
        }

        if (HasRates)
            Array.ForEach(log.Run(Stage.ShortRates, FitBoth, StageAction.Skipped), rate => log.Note(Stage.ShortRates, rate.Action));
        return (rates[0], rates[1]);
    }

    /// <summary>A fitted vol of variance is ours to choose, so it is cut until the density survives. A pinned one is not.</summary>
    private (VarianceFit, (Resolution, GridAnchor[], TwoFactorSolution)) SolvableVariance(ShortRate domestic, ShortRate foreign)
    {
        var best = Variance(domestic, foreign, null);
        var variance = best;
        for (var cut = 0; ; cut++)
        {
            var heston = DynamicsOf(variance, domestic, foreign).Variance;
            var found = twoFactor.Cold(heston);
            if (!TwoFactorStage.HasBrokenDown(found.Anchors, found.Solved) || heston.Xi == 0 || settings.Pair.Variance is not null)
                return (variance, found);
            var milder = best.Parameters with { Xi = XiCuts[cut] * best.Parameters.Xi };
            variance = new(milder, HestonFit.RmsBp(market.Smiles, domestic.Cir, foreign.Cir, milder), best.Warnings.Add(new(
                WarningCode.VarianceReduced,
                $"The variance's xi was cut from {best.Parameters.Xi:G3} to {milder.Xi:G3}, as the leverage broke down at the best fit.")));
        }
    }

    private VarianceFit Variance(ShortRate domestic, ShortRate foreign, VarianceFit? previous)
    {
        if ((settings.Calibration.Model == ModelKind.Lv ? HestonParameters.Constant : settings.Pair.Variance) is { } pinned)
            return previous ?? new(pinned, 0, []);
        double RmsBp() => HestonFit.RmsBp(market.Smiles, domestic.Cir, foreign.Cir, previous.Parameters);
        if (previous is not null && !Budget.HasWorsened(log.Run(Stage.Heston, RmsBp, StageAction.Reused), previous))
            return previous;
        var fit = log.Run(
            Stage.Heston, () => HestonFit.Fit(market.Smiles, domestic.Cir, foreign.Cir, Correlation.MaxSpotVariance, previous?.Parameters));
        return new(fit.Parameters, fit.RmsBp, fit.Warnings);
    }

    private Dynamics DynamicsOf(VarianceFit fit, ShortRate domestic, ShortRate foreign) =>
        new(fit.Parameters with { Xi = fit.Parameters.Xi * (settings.Pair.Mixing ?? 1) }, domestic.Cir, foreign.Cir, Correlation);
}
