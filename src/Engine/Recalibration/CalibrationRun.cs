using LsvStream.Domain.Models;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Stages;
using LsvStream.Engine.State;

namespace LsvStream.Engine.Recalibration;

/// <summary>Runs the stages on one market, in order. <see cref="Start"/> decides which.</summary>
internal sealed class CalibrationRun(
    CalibrationTask task, ShortRateCache cache, StageLog log, CancellationToken cancellation,
    int maxThreads = int.MaxValue)
{
    private readonly ParameterStage parameterStage = new(task, cache, log);
    private readonly TwoFactorStage twoFactor = new(task, log, cancellation);
    private readonly ParticleStage particles = new(task, log, maxThreads, cancellation);

    public CalibrationTask Task => task;

    /// <summary>The parameters that the quotes give. <paramref name="previous"/> only saves repeating a fit.</summary>
    public FittedParameters Parameters(double xiShare, FittedParameters? previous) =>
        parameterStage.Fit(xiShare, previous);

    /// <summary>Every stage from nothing, with the grids and the particles that the measured errors call for.</summary>
    public Calibration Cold()
    {
        var (parameters, grids) = SolvableVariance();
        var count = particles.FirstCount(parameters.Dynamics, grids.Solved);
        var rates = particles.Run(parameters.Dynamics, grids.Solved, count);
        for (var round = 0; round < CalibrationPolicy.MaxRefinements; round++)
        {
            var wanted = particles.NextCount(rates);
            var aims = Aims.Cancelling(grids.State, rates);
            var movesFar = MovesFar(grids, aims);
            if (wanted == count && !movesFar)
                break;
            if (movesFar)
                grids = twoFactor.AimAndCheck(grids, aims);
            count = wanted;
            rates = particles.Run(parameters.Dynamics, grids.Solved, count);
        }
        return Aimed(parameters, grids, rates, simulated: []);
    }

    /// <summary>What a state gives on this market, resuming after <paramref name="kept"/> expiries.</summary>
    public Calibration Solve(FittedParameters parameters, WarmState state, TwoFactorSolution? standing, int kept)
    {
        var solved = twoFactor.Solve(parameters.Dynamics.Variance, state.Grids, standing, kept);
        log.Note(Stage.GridCheck, StageAction.Reused);
        NoteReuse(state);
        return new(task, parameters, state, solved);
    }

    /// <summary>Renews the grids, the rates or both, keeping the resolution and the number of particles.</summary>
    public Calibration Renew(FittedParameters parameters, WarmState state, Renewal renewal)
    {
        var dynamics = parameters.Dynamics;
        var grids = renewal.HasFlag(Renewal.Grids)
            ? twoFactor.Afresh(dynamics.Variance, state.Grids.Resolution)
            : new(state.Grids, twoFactor.Solve(dynamics.Variance, state.Grids, standing: null, kept: 0));
        var aims = Aims.Cancelling(grids.State, state.Rates);
        if (renewal.HasFlag(Renewal.Grids) && MovesFar(grids, aims))
            grids = twoFactor.AimAndCheck(grids, aims);
        var rates = renewal.HasFlag(Renewal.Rates)
            ? particles.Run(dynamics, grids.Solved, state.Particles)
            : state.Rates;
        log.Note(Stage.GridCheck, StageAction.Reused);
        NoteReuse(state);
        return Aimed(parameters, grids, rates, state.Simulated);
    }

    /// <summary>The same calibration, with what a simulation finds of it.</summary>
    public Calibration Simulate(Calibration calibration)
    {
        var found = log.Run(Stage.SimulationCheck, () => SimulationCheck.Run(calibration, cancellation));
        return new(task, calibration.Parameters, calibration.State with { Simulated = found }, calibration.Solved);
    }

    /// <summary>Whether the errors that were measured under the present aims would not hold under these.</summary>
    private bool MovesFar(CheckedGrids grids, double[][] aims) =>
        Aims.LargestChange(grids.State, aims) > task.Policy.SmallAim;

    /// <summary>Cancels small measured errors too, so that states with different errors give the same marks.</summary>
    private Calibration Aimed(
        FittedParameters parameters, CheckedGrids grids, RatesState? rates, SimulatedMiss[] simulated)
    {
        var aims = Aims.Cancelling(grids.State, rates);
        if (Aims.LargestChange(grids.State, aims) <= task.Policy.SmallAim)
            grids = twoFactor.Aim(parameters.Dynamics.Variance, grids, aims);
        return new(task, parameters, new(parameters.XiShare, grids.State, rates, simulated), grids.Solved);
    }

    private void NoteReuse(WarmState state)
    {
        if (state.Rates is not null)
            log.Note(Stage.Particles, StageAction.Reused);
        if (state.Simulated.Length > 0)
            log.Note(Stage.SimulationCheck, StageAction.Reused);
    }

    /// <summary>A fitted vol of variance is ours to choose, so it is cut until the density survives.</summary>
    private (FittedParameters Parameters, CheckedGrids Grids) SolvableVariance()
    {
        FittedParameters? parameters = null;
        for (var cuts = 0; ; cuts++)
        {
            parameters = Parameters(CalibrationPolicy.XiShares[cuts], parameters);
            var grids = twoFactor.Cold(parameters.Dynamics.Variance);
            if (!grids.HasBrokenDown || !parameters.CanCutXi)
                return (parameters, grids);
        }
    }
}
