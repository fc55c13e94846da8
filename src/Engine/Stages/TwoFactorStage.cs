using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.State;
using LsvStream.Quant.FiniteElements;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;

namespace LsvStream.Engine.Stages;

/// <summary>Runs the local vol, the two-factor leverage and the check of their grids.</summary>
internal sealed class TwoFactorStage(CalibrationTask task, StageLog log, CancellationToken cancellation)
{
    private readonly ExpiryTarget[] targets = task.Targets;

    /// <summary>Calibrates on ever finer grids, until they pass the check or the model would grow too large.</summary>
    public CheckedGrids Cold(HestonParameters heston)
    {
        var localVol = log.Run(Stage.LocalVol, () => LocalVolSurface.Fit(targets));
        for (var level = 0; ; level++)
        {
            var grids = Afresh(heston, new(level), localVol);
            if (grids.IsFineEnough(task.Policy) || !new Resolution(level + 1).Fits(targets))
                return grids;
        }
    }

    /// <summary>Calibrates on the given grids from nothing, and checks them.</summary>
    public CheckedGrids Afresh(HestonParameters heston, Resolution resolution) =>
        Afresh(heston, resolution, log.Run(Stage.LocalVol, () => LocalVolSurface.Fit(targets)));

    /// <summary>Solves again with the local vol aiming off by <paramref name="aims"/>, and checks that.</summary>
    public CheckedGrids AimAndCheck(CheckedGrids grids, double[][] aims) =>
        Check(grids.State with { Baselines = Baselines(grids.Solved, aims) });

    /// <summary>Solves again with aims so near the last that the measured errors stand.</summary>
    public CheckedGrids Aim(HestonParameters heston, CheckedGrids grids, double[][] aims)
    {
        var aimed = grids.State.Baselines.Zip(aims, (old, aim) => old with { Seed = old.Seed with { Aim = aim } });
        var state = grids.State with { Baselines = [.. aimed] };
        return new(state, Solve(heston, state, standing: null, kept: 0));
    }

    /// <summary>What a state gives on this market. It is the same, bit for bit, however many spans are kept.</summary>
    public TwoFactorSolution Solve(HestonParameters heston, GridState state, TwoFactorSolution? standing, int kept)
    {
        // The finite-element mesh is fitted to the last expiry, so it has no checkpoints that survive a tick.
        var kind = task.Settings.Calibration.Solver;
        if (kind == SolverKind.Fem && kept < targets.Length)
        {
            standing = null;
            kept = 0;
        }
        var action = kept == targets.Length ? StageAction.Reused : kept > 0 ? StageAction.Resumed : StageAction.Ran;
        var solver = standing?.Solver ?? Solver(heston, state.Resolution, kind);
        var seeds = Array.ConvertAll(state.Baselines, baseline => baseline.Seed);
        var predictors = Array.ConvertAll(state.Baselines, baseline => baseline.Predictor);
        var localVol = log.Run(
            Stage.LocalVol, () => LocalVolSurface.Fit(targets, seeds, standing?.LocalVol[..kept]), action);
        var spans = log.Run(
            Stage.TwoFactor, () => solver.Run(localVol, predictors, standing?.Spans[..kept], cancellation), action);
        return new(solver, localVol, spans);
    }

    private CheckedGrids Afresh(HestonParameters heston, Resolution resolution, LocalVolSpan[] localVol)
    {
        // The draft only predicts E[V|y] for the real pass, so it is always the fast solver's.
        var solver = Solver(heston, resolution, SolverKind.Adi);
        var spans = log.Run(Stage.TwoFactor, () => solver.Run(localVol, null, [], cancellation));
        double[][] noAims = [.. targets.Select(target => new double[target.Vols.Length])];
        return Check(new(resolution, heston, Baselines(new(solver, localVol, spans), noAims)));
    }

    /// <summary>Baselines at a solution, not yet checked.</summary>
    private GridBaseline[] Baselines(TwoFactorSolution solved, double[][] aims)
    {
        GridBaseline At(ExpiryTarget target, int i) => new(
            target,
            task.Carry(target.Time),
            Seed: new(LocalVolSurface.Offsets(solved.LocalVol, i), aims[i]),
            TwoFactorCalibration.Predictor(solved.Spans[i]),
            Error: []);
        return log.Run(Stage.TwoFactor, () => targets.Select(At).ToArray(), StageAction.Reused);
    }

    /// <summary>Solves from new baselines, and measures their error.</summary>
    private CheckedGrids Check(GridState state)
    {
        var solved = Solve(state.Variance, state, standing: null, kept: 0);
        var errors = log.Run(Stage.GridCheck, () => GridCheck.Run(
            state.Variance, state.Resolution, solved.Solver.Grid, solved.Spans, task.Carry, cancellation));
        var measured = state.Baselines.Zip(errors, (baseline, error) => baseline with { Error = error });
        return new(state with { Baselines = [.. measured] }, solved);
    }

    private TwoFactorCalibration Solver(HestonParameters heston, Resolution resolution, SolverKind kind)
    {
        var grid = new MoneynessGrid(resolution.NodesASide);

        // With no vol of variance there is no density in V for finite elements to resolve.
        ITwoFactorDensity density = kind == SolverKind.Fem && heston.MaxXi > 0
            ? new FemDensity(heston, grid, targets[0].Width, targets[^1].Width)
            : new AdiDensity(heston, grid, targets[0].Time, targets[^1].Time, resolution.VarianceNodes);
        return new(heston, resolution, grid, density);
    }
}
