using LsvStream.Domain.Models;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Stages;
using LsvStream.Engine.State;
using LsvStream.Engine.Touches;

namespace LsvStream.Engine.Recalibration;

/// <summary>A calibration, how it started, and the work that it put off.</summary>
internal sealed record StartResult(Calibration Calibration, StartPlan Start, Renewal Deferred)
{
    /// <summary>How it prices the market's touches; null where there are none.</summary>
    public TouchHistory? Touches { get; init; }

    /// <summary>The model, all but its identity and provenance.</summary>
    public ModelDocument Write()
    {
        var model = ModelWriter.Write(Calibration);
        return Touches?.Latest.AddTo(model) ?? model;
    }
}

/// <summary>Carries out a cold or a warm start, and then whatever its result shows to be needed.</summary>
/// <param name="run">The stages, on the market in hand.</param>
/// <param name="defers">Whether work that can wait is left to the caller, to be done in the background.</param>
internal sealed class Start(CalibrationRun run, bool defers)
{
    private readonly CalibrationTask task = run.Task;

    public StartResult Cold(StartPlan plan) => Simulated(new(run.Cold(), plan, Renewal.None));

    /// <param name="plan">The decision to start warm.</param>
    /// <param name="state">The state to start from.</param>
    /// <param name="previous">The previous tick's calibration, if it is still in memory.</param>
    /// <param name="faultsBefore">At how many expiries the previous model could not promise its tolerance.</param>
    public StartResult Warm(StartPlan plan, WarmState state, Calibration? previous, int faultsBefore)
    {
        var parameters = run.Parameters(state.XiShare, previous?.Parameters);
        state = LaidOut(state);
        var stages = WarmPlan.For(task, parameters.Dynamics, state, previous);
        var now = defers ? stages.Needed : stages.Needed | stages.Due;
        if (now.HasFlag(Renewal.Grids) && state.XiShare < 1)
            return Cold(new(StartCause.VarianceWasCut));
        var standing = stages.KeptExpiries > 0 ? previous!.Solved : null;
        var calibration = now == Renewal.None
            ? run.Solve(parameters, state, standing, stages.KeptExpiries)
            : run.Renew(parameters, state, now);

        // A promise is not given up for want of a renewal.
        var waiting = stages.Due & ~now;
        var rescue = (waiting & Renewal.Grids) | (calibration.Assessment.DriftIsAtFault ? Renewal.Rates : Renewal.None);
        if (rescue != Renewal.None && calibration.Assessment.FaultyExpiries > faultsBefore)
        {
            calibration = run.Renew(parameters, calibration.State, rescue);
            waiting &= ~rescue;
        }
        if (HasBrokenDown(calibration))
            return Cold(new(StartCause.FailedSelfCheck));
        if (defers && calibration.Assessment.DriftIsClose)
            waiting |= Renewal.Rates;

        var outcome = Simulated(new(calibration, plan, waiting));
        var lostOk = faultsBefore == 0 && !outcome.Calibration.Assessment.IsOk
            && !outcome.Deferred.HasFlag(Renewal.Simulation);
        if (!lostOk && !GridsHaveWorsened(calibration.State, state))
            return outcome;
        return defers ? outcome with { Deferred = Renewal.Everything } : Cold(new(StartCause.FailedSelfCheck));
    }

    /// <summary>Does the renewal of grids and rates, or of everything, that a tick on this market put off.</summary>
    public WarmState Renewed(Calibration calibration, Renewal deferred)
    {
        var state = calibration.State;
        if (!IsWhole(state, deferred))
        {
            var renewed = run.Renew(calibration.Parameters, state, deferred);
            if (!HasBrokenDown(renewed) && !GridsHaveWorsened(renewed.State, state))
                return renewed.State;
        }
        var cold = new StartResult(run.Cold(), default, Renewal.None);
        return (cold.Calibration.State.SamplesLike(state) ? cold : Simulated(cold)).Calibration.State;
    }

    /// <summary>Whether <see cref="Renewed"/> starts from nothing, as it does to take back a compromise.</summary>
    public static bool IsWhole(WarmState state, Renewal deferred) =>
        deferred.HasFlag(Renewal.Everything) || (deferred.HasFlag(Renewal.Grids) && state.IsCompromise);

    private static bool HasBrokenDown(Calibration calibration) =>
        calibration.Parameters.CanCutXi && new CheckedGrids(calibration.State.Grids, calibration.Solved).HasBrokenDown;

    private StartResult Simulated(StartResult outcome) =>
        !outcome.Calibration.Assessment.WantsSimulation ? outcome
        : defers ? outcome with { Deferred = outcome.Deferred | Renewal.Simulation }
        : outcome with { Calibration = run.Simulate(outcome.Calibration) };

    private WarmState LaidOut(WarmState state)
    {
        var rates = state.Rates is null ? null : RatesRelayout.Onto(state.Rates, task.Targets, state.Grids.Resolution);
        return ReferenceEquals(rates, state.Rates) ? state : state with { Rates = rates };
    }

    /// <summary>Grids that were already as fine as they can be gain nothing from a cold start.</summary>
    private bool GridsHaveWorsened(WarmState state, WarmState earlier) =>
        !ReferenceEquals(state.Grids, earlier.Grids)
        && state.Grids.WorstError
            > CalibrationPolicy.GridErrorGrowth * Math.Max(task.Policy.GridError, earlier.Grids.WorstError);
}
