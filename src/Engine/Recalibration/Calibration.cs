using LsvStream.Domain.Models;
using LsvStream.Engine.Stages;
using LsvStream.Engine.State;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Recalibration;

/// <summary>All that one calibration found, from which a model is written and the next calibration starts.</summary>
/// <param name="Rates">The two short rates.</param>
/// <param name="Dynamics">The SDE's parameters, after mixing.</param>
/// <param name="State">What the expensive stages last found.</param>
/// <param name="Solved">The two-factor solution with its checkpoints; null when restored from a document.</param>
internal sealed record Calibration(FittedRates Rates, Dynamics Dynamics, WarmState State, TwoFactorSolution? Solved)
{
    /// <summary>The market that it was solved on or, when restored, the one on which its grids were checked.</summary>
    public ExpiryTarget[] Targets => Solved is null
        ? Array.ConvertAll(State.Grid, baseline => baseline.Target)
        : Array.ConvertAll(Solved.LocalVol, span => span.Target);

    /// <summary>What a published model says of its calibration; null when it has no usable warm state.</summary>
    public static Calibration? From(ModelDocument model)
    {
        if (WarmStateCodec.Decode(model.Provenance?.WarmState) is not { } state)
            return null;
        var rates = new FittedRates(FittedRate.From(model, model.Domestic), FittedRate.From(model, model.Foreign));
        return new(rates, Dynamics.Of(model), state, Solved: null);
    }
}

/// <summary>The local vol and the two-factor leverage of one market, and the solver that can resume them.</summary>
internal sealed record TwoFactorSolution(TwoFactorCalibration Solver, LocalVolSpan[] LocalVol, TwoFactorSpan[] Spans);
