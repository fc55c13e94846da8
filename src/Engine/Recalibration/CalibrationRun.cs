using LsvStream.Engine.Planning;
using LsvStream.Engine.Stages;
using LsvStream.Engine.State;

namespace LsvStream.Engine.Recalibration;

/// <summary>Runs the stages of one calibration in order: all of them, or those that a plan calls for.</summary>
internal sealed class CalibrationRun(
    CalibrationTask task, ShortRateCache cache, StageLog log, CancellationToken cancellation)
{
    private readonly ShortRateStage shortRates = new(task, cache, log);
    private readonly VarianceStage variances = new(task, log);
    private readonly TwoFactorStage twoFactor = new(task, log, cancellation);
    private readonly ParticleStage particles = new(task, log, cancellation);

    public Calibration Cold()
    {
        var rates = shortRates.Fit(previous: null);
        var (variance, grids) = SolvableVariance(rates);
        var dynamics = variances.DynamicsOf(variance, rates);
        var count = particles.FirstCount(dynamics, grids.Solved);
        var correction = particles.Run(dynamics, grids.Solved, prior: [], count);
        for (var round = 0; round < CalibrationPolicy.MaxRefinements; round++)
        {
            var wanted = particles.NextCount(correction, count);
            var aims = Aims.Cancelling(grids.Baselines, correction);
            var aimsAgain = Aims.LargestChange(grids.Baselines, aims) > task.Policy.KnownError;
            if (wanted == count && !aimsAgain)
                break;
            if (aimsAgain)
                grids = twoFactor.Aim(dynamics.Variance, grids, aims);
            count = wanted;
            correction = particles.Run(dynamics, grids.Solved, correction, count);
        }
        var state = new WarmState(variance, grids.Resolution, grids.Baselines, count, correction, Simulated: []);
        return new(rates, dynamics, state, grids.Solved);
    }

    /// <summary>False when the grids fail their self-check, which calls for a cold start.</summary>
    public bool TryWarm(Calibration previous, out Calibration calibration)
    {
        calibration = previous;
        var state = previous.State;
        var rates = shortRates.Fit(previous.Rates);
        var variance = variances.Fit(rates, state.Variance);
        var dynamics = variances.DynamicsOf(variance, rates);
        var plan = WarmPlan.For(task, dynamics, previous);

        var standing = dynamics.Variance == previous.Dynamics.Variance ? previous.Solved : null;
        var grids = twoFactor.Warm(dynamics.Variance, state, standing, plan);
        if (!grids.IsAsGoodAs(state.Grid, task.Policy))
            return false;
        var correction = particles.Warm(dynamics, grids.Solved, state, plan.Rates);
        if (variance != state.Variance || plan.Grid.IsDue || plan.Rates.IsDue)
            state = state with { Variance = variance, Grid = grids.Baselines, Rates = correction, Simulated = [] };
        calibration = new(rates, dynamics, state, grids.Solved);
        return true;
    }

    /// <summary>What a recorded state and parameters give on this market, with no decision made anew.</summary>
    public Calibration Reproduce(Calibration recorded)
    {
        var state = recorded.State;
        var solved = twoFactor.Solve(recorded.Dynamics.Variance, state.Resolution, state.Grid, standing: null, kept: 0);
        return recorded with { Solved = solved };
    }

    /// <summary>A fitted vol of variance is ours to choose, so it is cut until the density survives.</summary>
    private (VarianceFit Variance, CheckedGrids Grids) SolvableVariance(FittedRates rates)
    {
        var best = variances.Fit(rates, previous: null);
        for (var cuts = 0; ; cuts++)
        {
            var variance = cuts == 0 ? best : variances.Cut(best, rates, CalibrationPolicy.XiShares[cuts]);
            var heston = variances.DynamicsOf(variance, rates).Variance;
            var grids = twoFactor.Cold(heston);
            if (!grids.HasBrokenDown || heston.Xi == 0 || task.Settings.Pair.Variance is not null)
                return (variance, grids);
        }
    }
}
