using LsvStream.Domain.Models;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Recalibration;

/// <summary>Everything that one calibration found, from which a model is written and the next calibration starts.</summary>
/// <param name="Domestic">The domestic short rate.</param>
/// <param name="Foreign">The foreign short rate.</param>
/// <param name="Dynamics">The SDE's parameters, after mixing.</param>
/// <param name="Anchor">What the expensive stages last found.</param>
/// <param name="Solved">The two-factor solution with its checkpoints; null when restored from a document.</param>
internal sealed record Calibration(ShortRate Domestic, ShortRate Foreign, Dynamics Dynamics, Anchor Anchor, TwoFactorSolution? Solved)
{
    /// <summary>What a published model says of its calibration; null when it has no usable warm state.</summary>
    public static Calibration? From(ModelDocument model) => AnchorCodec.Decode(model.Provenance?.WarmState) is { } anchor
        ? new(ShortRate.From(model, model.Domestic), ShortRate.From(model, model.Foreign), Dynamics.Of(model), anchor, null)
        : null;
}

/// <summary>The local vol and the two-factor leverage of one market, and the solver that can resume them.</summary>
internal sealed record TwoFactorSolution(TwoFactorCalibration Solver, LocalVolSpan[] LocalVol, TwoFactorSpan[] Spans);
