using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Planning;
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
        double[][] noAims = [.. targets.Select(target => new double[target.Vols.Length])];
        for (var level = 0; ; level++)
        {
            // The draft only predicts E[V|y] for the real pass, so it is always the fast solver's.
            var resolution = new Resolution(level);
            var solver = Solver(heston, resolution, SolverKind.Adi);
            var spans = log.Run(Stage.TwoFactor, () => solver.Run(localVol, null, [], cancellation));
            var draft = new TwoFactorSolution(solver, localVol, spans);
            var grids = Check(heston, resolution, Baselines(draft, noAims), draft, kept: 0);
            if (grids.IsFineEnough(task.Policy) || !new Resolution(level + 1).Fits(targets))
                return grids;
        }
    }

    /// <summary>Solves again, with the local vol aiming off each target by <paramref name="aims"/>.</summary>
    public CheckedGrids Aim(HestonParameters heston, CheckedGrids grids, double[][] aims) =>
        Check(heston, grids.Resolution, Baselines(grids.Solved, aims), grids.Solved, kept: 0);

    public CheckedGrids Warm(HestonParameters heston, WarmState state, TwoFactorSolution? standing, WarmPlan plan)
    {
        var solved = Solve(heston, state.Resolution, state.Grid, standing, plan.KeptExpiries);
        log.Note(Stage.GridCheck, StageAction.Reused);
        if (!plan.Grid.IsDue)
            return new(state.Resolution, state.Grid, solved);
        var kept = plan.Grid.KeptExpiries;
        var fresh = Baselines(solved, [.. state.Grid.Select(old => old.Seed.Aim)]);
        return Check(heston, state.Resolution, [.. state.Grid[..kept], .. fresh[kept..]], solved, kept);
    }

    /// <summary>What baselines give on this market. It is the same, bit for bit, however many spans are kept.</summary>
    public TwoFactorSolution Solve(
        HestonParameters heston, Resolution resolution, GridBaseline[] baselines, TwoFactorSolution? standing, int kept)
    {
        // The finite-element mesh is fitted to the last expiry, so it has no checkpoints that survive a tick.
        var kind = task.Settings.Calibration.Solver;
        if (kind == SolverKind.Fem && kept < targets.Length)
        {
            standing = null;
            kept = 0;
        }
        var action = kept == targets.Length ? StageAction.Reused : kept > 0 ? StageAction.Resumed : StageAction.Ran;
        var solver = standing?.Solver ?? Solver(heston, resolution, kind);
        var seeds = Array.ConvertAll(baselines, baseline => baseline.Seed);
        var predictors = Array.ConvertAll(baselines, baseline => baseline.Predictor);
        var localVol = log.Run(
            Stage.LocalVol, () => LocalVolSurface.Fit(targets, seeds, standing?.LocalVol[..kept]), action);
        var spans = log.Run(
            Stage.TwoFactor, () => solver.Run(localVol, predictors, standing?.Spans[..kept], cancellation), action);
        return new(solver, localVol, spans);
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

    /// <summary>Solves from new baselines after the <paramref name="kept"/> ones, and measures their error.</summary>
    private CheckedGrids Check(
        HestonParameters heston, Resolution resolution, GridBaseline[] baselines, TwoFactorSolution standing, int kept)
    {
        var solved = Solve(heston, resolution, baselines, standing, kept);
        var errors = log.Run(
            Stage.GridCheck,
            () => GridCheck.Run(heston, resolution, solved.Solver.Grid, solved.Spans, task.Carry, cancellation));
        var measured = baselines.Select((baseline, i) => i < kept ? baseline : baseline with { Error = errors[i] });
        return new(resolution, [.. measured], solved);
    }

    private TwoFactorCalibration Solver(HestonParameters heston, Resolution resolution, SolverKind kind)
    {
        var grid = new MoneynessGrid(resolution.NodesASide);

        // With no vol of variance there is no density in V for finite elements to resolve.
        ITwoFactorDensity density = kind == SolverKind.Fem && heston.Xi > 0
            ? new FemDensity(heston, grid, targets[0].Width, targets[^1].Width)
            : new AdiDensity(heston, grid, targets[0].Time, targets[^1].Time, resolution.VarianceNodes);
        return new(heston, resolution, grid, density);
    }
}
