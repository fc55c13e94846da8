using LsvStream.Domain.Models;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.State;
using LsvStream.Quant.LocalVol;

namespace LsvStream.Engine.Planning;

/// <summary>What decided between a warm start and a cold one.</summary>
internal enum StartCause
{
    /// <summary>The only cause of a warm start.</summary>
    NearPreviousModel,
    NoEarlierModel,
    OtherPair,
    NoWarmState,
    SettingsChanged,
    CapsChanged,
    LargeMove,
    VarianceWasCut,
    FailedSelfCheck,
}

/// <summary>Whether a calibration starts from the previous model, and why.</summary>
/// <param name="Cause">Why.</param>
/// <param name="Move">The move of the typical expiry's vols since the grids were checked, as a share of them.</param>
internal readonly record struct StartPlan(StartCause Cause, double Move = 0)
{
    public bool IsWarm => Cause == StartCause.NearPreviousModel;

    /// <summary>The words of <c>provenance.reason</c>.</summary>
    public string Reason => Cause switch
    {
        StartCause.NearPreviousModel => "Started from the previous model.",
        StartCause.NoEarlierModel => "Started cold: there is no earlier model.",
        StartCause.OtherPair => "Started cold: the earlier model is for another pair.",
        StartCause.NoWarmState => "Started cold: the earlier model has no warm state that this version reads.",
        StartCause.SettingsChanged => "Started cold: the settings changed.",
        StartCause.CapsChanged => "Started cold: a short rate gained or lost its caps.",
        StartCause.LargeMove => $"Started cold: the vols moved by {100 * Move:0}% of themselves.",
        StartCause.VarianceWasCut => "Started cold: the market has moved since the vol of variance was cut.",
        StartCause.FailedSelfCheck => "Started cold: a warm start failed its self-check.",
    };

    /// <param name="task">What is to be calibrated.</param>
    /// <param name="model">The previous model, if there is one.</param>
    /// <param name="state">Its warm state, if that could be read.</param>
    public static StartPlan For(CalibrationTask task, ModelDocument? model, WarmState? state)
    {
        if (model is null)
            return new(StartCause.NoEarlierModel);
        if (model.Pair != task.Market.Pair)
            return new(StartCause.OtherPair);
        if (state is null)
            return new(StartCause.NoWarmState);
        if (model.Provenance?.Settings != task.Settings)
            return new(StartCause.SettingsChanged);
        if (RandomIn(state) != task.RandomRates)
            return new(StartCause.CapsChanged);
        var move = TypicalMove(task.Targets, state.Grids.Baselines);
        return new(move > CalibrationPolicy.LargeMove ? StartCause.LargeMove : StartCause.NearPreviousModel, move);
    }

    private static RandomRates RandomIn(WarmState state) =>
        new(state.Rates?.Dynamics.Domestic is not null, state.Rates?.Dynamics.Foreign is not null);

    /// <summary>The median, since the shortest vols jump at every weekend and event.</summary>
    private static double TypicalMove(ExpiryTarget[] targets, GridBaseline[] baselines)
    {
        double Move(ExpiryTarget target)
        {
            var nearest = baselines.MinBy(baseline => Math.Abs(baseline.Target.Time - target.Time))!.Target;
            return Math.Abs(target.Vols.Average() / nearest.Vols.Average() - 1);
        }

        return targets.Select(Move).Order().ElementAt(targets.Length / 2);
    }
}
