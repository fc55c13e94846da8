using LsvStream.Engine.Planning;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.State;
using LsvStream.Quant.Leverage;

namespace LsvStream.Engine.Stages;

/// <summary>A two-factor solution, with the baselines that it was solved from and their measured errors.</summary>
internal sealed record CheckedGrids(Resolution Resolution, GridBaseline[] Baselines, TwoFactorSolution Solved)
{
    /// <summary>Whether they gave nothing that could be published, even as degraded.</summary>
    public bool HasBrokenDown =>
        !(WorstError(Baselines) < CalibrationPolicy.BrokenError) || !(WorstGap < CalibrationPolicy.BrokenGap);

    private bool IsStable => WorstGap <= CalibrationPolicy.MarginalGap;

    // Math.Max keeps a NaN, which then fails every comparison.
    private double WorstGap => Solved.Spans.Select(span => Math.Abs(span.MarginalGap)).Aggregate(Math.Max);

    public bool IsFineEnough(CalibrationPolicy policy) => IsStable && WorstError(Baselines) <= policy.GridError;

    /// <summary>Grids that were already as fine as they can be gain nothing from a cold start.</summary>
    public bool IsAsGoodAs(GridBaseline[] earlier, CalibrationPolicy policy)
    {
        var allowed = CalibrationPolicy.GridErrorGrowth * Math.Max(policy.GridError, WorstError(earlier));
        return IsStable && WorstError(Baselines) <= allowed;
    }

    private static double WorstError(GridBaseline[] baselines) =>
        baselines.SelectMany(baseline => baseline.Target.Quoted(baseline.Error)).Select(Math.Abs).Aggregate(Math.Max);
}
