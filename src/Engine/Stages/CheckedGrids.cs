using LsvStream.Engine.Planning;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.State;

namespace LsvStream.Engine.Stages;

/// <summary>A two-factor solution, with the state that it was solved from.</summary>
internal sealed record CheckedGrids(GridState State, TwoFactorSolution Solved)
{
    /// <summary>Whether they gave nothing that could be published, even as degraded.</summary>
    public bool HasBrokenDown =>
        !(State.WorstError < CalibrationPolicy.BrokenError && Solved.WorstGap < CalibrationPolicy.BrokenGap);

    public bool IsFineEnough(CalibrationPolicy policy) =>
        Solved.WorstGap <= CalibrationPolicy.MarginalGap && State.WorstError <= policy.GridError;
}
