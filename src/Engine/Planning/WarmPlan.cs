using LsvStream.Engine.Recalibration;
using LsvStream.Engine.State;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Planning;

/// <summary>The expensive work that a warm start can do without, for a time.</summary>
[Flags]
internal enum Renewal
{
    None = 0,

    /// <summary>A new predictor and grid check.</summary>
    Grids = 1,

    /// <summary>A new run of the particles.</summary>
    Rates = 2,

    /// <summary>A simulation of the model, where the other checks leave its status open.</summary>
    Simulation = 4,

    /// <summary>Every stage from nothing, which may choose other grids and particles.</summary>
    Everything = 8,
}

/// <summary>Which stages of a warm start run, resume or are reused, once the parameters are known.</summary>
/// <param name="KeptExpiries">The leading expiries whose local vol and two-factor leverage stand.</param>
/// <param name="Needed">What must be renewed before this market can be solved.</param>
/// <param name="Due">What has drifted far enough to be renewed, but can serve while that is done.</param>
internal sealed record WarmPlan(int KeptExpiries, Renewal Needed, Renewal Due)
{
    /// <param name="task">What is to be calibrated.</param>
    /// <param name="dynamics">Its parameters.</param>
    /// <param name="state">The state to start from, with its rates laid out for the task.</param>
    /// <param name="previous">The previous tick's calibration, if it is still in memory.</param>
    public static WarmPlan For(CalibrationTask task, Dynamics dynamics, WarmState state, Calibration? previous)
    {
        var rates = RatesHaveDrifted(task, dynamics, state) ? Renewal.Rates : Renewal.None;
        var drift = Layout.Fits(state.Grids, task.Targets)
            ? GridDrift.Of(state.Grids, task, dynamics.Variance)
            : double.PositiveInfinity;
        if (!(drift <= CalibrationPolicy.FarDrift))
            return new(KeptExpiries: 0, Needed: Renewal.Grids, Due: rates);
        var grids = drift > CalibrationPolicy.GridDriftLimit ? Renewal.Grids : Renewal.None;
        return new(Kept(task, dynamics, state, previous), Needed: Renewal.None, Due: grids | rates);
    }

    private static int Kept(CalibrationTask task, Dynamics dynamics, WarmState state, Calibration? previous) =>
        ReferenceEquals(previous?.State.Grids, state.Grids) && previous.Dynamics.Variance == dynamics.Variance
            ? task.Targets.TakeWhile((target, i) => target.IsSameAs(previous.Task.Targets[i])).Count()
            : 0;

    private static bool RatesHaveDrifted(CalibrationTask task, Dynamics dynamics, WarmState state) =>
        state.Rates is { } rates
        && RatesDrift.Of(rates, task.Targets, dynamics)
            .Where((drift, i) => !(drift <= task.Policy.RatesDriftLimit(rates.Baselines[i].Effect)))
            .Any();
}
