using LsvStream.Engine.Stages;
using LsvStream.Engine.State;
using LsvStream.Engine.Status;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Recalibration;

/// <summary>All that one calibration found, from which a model is written and the next calibration starts.</summary>
internal sealed class Calibration(
    CalibrationTask task, FittedParameters parameters, WarmState state, TwoFactorSolution solved)
{
    public CalibrationTask Task => task;

    public FittedParameters Parameters => parameters;

    public Dynamics Dynamics => parameters.Dynamics;

    /// <summary>What the expensive stages last found.</summary>
    public WarmState State => state;

    /// <summary>What the state and the parameters give on the task's market, with its checkpoints.</summary>
    public TwoFactorSolution Solved => solved;

    /// <summary>How well it fits each quote, and so what it can promise.</summary>
    public Assessment Assessment => field ??= new(this);
}

/// <summary>The local vol and the two-factor leverage of one market, and the solver that can resume them.</summary>
internal sealed record TwoFactorSolution(TwoFactorCalibration Solver, LocalVolSpan[] LocalVol, TwoFactorSpan[] Spans)
{
    /// <summary>The largest gap between the density's at-the-money vol and Dupire's; NaN if any is.</summary>
    public double WorstGap => Spans.Select(span => Math.Abs(span.MarginalGap)).Aggregate(Math.Max);
}
