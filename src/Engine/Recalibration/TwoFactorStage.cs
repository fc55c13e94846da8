using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Quant.FiniteElements;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Recalibration;

/// <summary>Runs the local vol, the two-factor leverage and the check of their grids, as far as a market needs them.</summary>
internal sealed class TwoFactorStage(
    ResolvedMarket market, ExpiryTarget[] targets, CalibrationSettings settings, StageLog log, CancellationToken cancellation)
{
    private readonly Budget budget = new(settings.ToleranceBp);

    /// <summary>Calibrates from nothing, on ever finer grids until they pass the check or the model would grow too large.</summary>
    public (Resolution Resolution, GridAnchor[] Anchors, TwoFactorSolution Solved) Cold(HestonParameters heston)
    {
        var localVol = log.Run(Stage.LocalVol, () => LocalVolSurface.Fit(targets));
        for (var resolution = new Resolution(0); ; resolution = new(resolution.Level + 1))
        {
            // The draft only predicts E[V|y] for the real pass, so it is always the fast solver's.
            var solver = Solver(heston, resolution, SolverKind.Adi);
            var spans = log.Run(Stage.TwoFactor, () => solver.Run(localVol, null, [], cancellation));
            var draft = new TwoFactorSolution(solver, localVol, spans);
            var anchors = Anchors(draft, [.. targets.Select(target => new double[target.Vols.Length])]);
            var (checkedAnchors, solved) = Check(heston, resolution, anchors, draft, 0);
            if ((IsStable(solved) && WorstError(checkedAnchors) <= budget.GridError) || !new Resolution(resolution.Level + 1).Fits(targets))
                return (resolution, checkedAnchors, solved);
        }
    }

    /// <summary>Solves again, with the local vol aiming off each target by <paramref name="aims"/>.</summary>
    public (GridAnchor[] Anchors, TwoFactorSolution Solved) Aim(
        HestonParameters heston, Resolution resolution, TwoFactorSolution solved, double[][] aims) =>
        Check(heston, resolution, Anchors(solved, aims), solved, 0);

    /// <summary>Resumes after the <paramref name="unchanged"/> expiries of <paramref name="standing"/>. Null when a check fails.</summary>
    public (GridAnchor[] Anchors, TwoFactorSolution Solved)? Warm(
        HestonParameters heston, Anchor anchor, TwoFactorSolution? standing, int unchanged, bool sameVariance)
    {
        var (anchors, solved) = (anchor.Grid, Solve(heston, anchor.Resolution, anchor.Grid, standing, unchanged));
        var drifted = Enumerable.Range(0, targets.Length).FirstOrDefault(i => HasDrifted(anchors[i], i), -1);
        log.Note(Stage.GridCheck, StageAction.Reused);
        if (drifted >= 0 || !sameVariance)
        {
            var kept = sameVariance ? Math.Min(drifted, unchanged) : 0;
            var fresh = Anchors(solved, [.. anchors.Select(old => old.Seed.Aim)]);
            (anchors, solved) = Check(heston, anchor.Resolution, [.. anchors[..kept], .. fresh[kept..]], solved, kept);
        }

        // Grids that were already as fine as they can be gain nothing from a cold start.
        var allowed = Math.Max(1.5 * budget.GridError, 1.5 * WorstError(anchor.Grid));
        return IsStable(solved) && WorstError(anchors) <= allowed ? (anchors, solved) : null;
    }

    /// <summary>The solution that anchors give on this market. It is the same, bit for bit, however many spans are kept.</summary>
    public TwoFactorSolution Solve(
        HestonParameters heston, Resolution resolution, GridAnchor[] anchors, TwoFactorSolution? standing, int kept)
    {
        // The finite-element mesh is fitted to the last expiry, so it has no checkpoints that survive a tick.
        if (settings.Solver == SolverKind.Fem && kept < targets.Length)
            (standing, kept) = (null, 0);
        var action = kept == targets.Length ? StageAction.Reused : kept > 0 ? StageAction.Resumed : StageAction.Ran;
        var solver = standing?.Solver ?? Solver(heston, resolution, settings.Solver);
        var (seeds, predictors) = (Array.ConvertAll(anchors, a => a.Seed), Array.ConvertAll(anchors, a => a.Predictor));
        var localVol = log.Run(Stage.LocalVol, () => LocalVolSurface.Fit(targets, seeds, standing?.LocalVol[..kept]), action);
        var spans = log.Run(Stage.TwoFactor, () => solver.Run(localVol, predictors, standing?.Spans[..kept], cancellation), action);
        return new(solver, localVol, spans);
    }

    /// <summary>Whether the finest grids gave nothing that could be published, even as degraded.</summary>
    public static bool HasBrokenDown(GridAnchor[] anchors, TwoFactorSolution solved) =>
        !(WorstError(anchors) < Budget.BrokenError) || !solved.Spans.All(span => Math.Abs(span.MarginalGap) < Budget.BrokenGap);

    private static double WorstError(GridAnchor[] anchors) =>
        anchors.SelectMany(anchor => anchor.Target.Quoted(anchor.Error)).Select(Math.Abs).Aggregate(Math.Max);

    private static bool IsStable(TwoFactorSolution solved) => solved.Spans.All(span => Math.Abs(span.MarginalGap) <= Budget.MarginalGap);

    private bool HasDrifted(GridAnchor anchor, int expiry) =>
        targets[expiry].MoveFrom(anchor.Target)
        + 0.1 * Math.Abs(Carry(targets[expiry].Time) - anchor.Carry) / anchor.Target.Width > Budget.GridDrift;

    private double Carry(double time) => market.Foreign.Curve.LogDiscount(time) - market.Domestic.Curve.LogDiscount(time);

    /// <summary>Anchors at a solution, not yet checked.</summary>
    private GridAnchor[] Anchors(TwoFactorSolution at, double[][] aims) => log.Run(Stage.TwoFactor, () => targets.Select((target, i) =>
        new GridAnchor(
            target, Carry(target.Time), new(LocalVolSurface.Offsets(at.LocalVol, i), aims[i]),
            TwoFactorCalibration.Predictor(at.Spans[i]), Error: []))
        .ToArray(), StageAction.Reused);

    /// <summary>Solves from new anchors for the expiries after the <paramref name="kept"/> ones, and measures their error.</summary>
    private (GridAnchor[] Anchors, TwoFactorSolution Solved) Check(
        HestonParameters heston, Resolution resolution, GridAnchor[] anchors, TwoFactorSolution? standing, int kept)
    {
        var solved = Solve(heston, resolution, anchors, standing, kept);
        var errors = log.Run(
            Stage.GridCheck, () => GridCheck.Run(heston, resolution, solved.Solver.Grid, solved.Spans, Carry, cancellation));
        return ([.. anchors.Select((anchor, i) => i < kept ? anchor : anchor with { Error = errors[i] })], solved);
    }

    private TwoFactorCalibration Solver(HestonParameters heston, Resolution resolution, SolverKind kind)
    {
        var grid = new MoneynessGrid(resolution.NodesASide);

        // With no vol of variance there is no density in V for finite elements to resolve.
        return new(heston, resolution, grid, kind == SolverKind.Fem && heston.Xi > 0
            ? new FemDensity(heston, grid, targets[0].Width, targets[^1].Width)
            : new AdiDensity(heston, grid, targets[0].Time, targets[^1].Time, resolution.VarianceNodes));
    }
}
