using LsvStream.Domain.Models;
using LsvStream.Engine.Recalibration;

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
    DateRolled,
    OptionsChanged,
    CapsChanged,
    LargeMove,
    FailedSelfCheck,
}

/// <summary>Whether a calibration starts from the previous model, and why.</summary>
/// <param name="Cause">Why.</param>
/// <param name="Move">The largest move of a vol since that model, as a share of it.</param>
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
        StartCause.DateRolled => "Started cold: the valuation date rolled.",
        StartCause.OptionsChanged => "Started cold: the set of quoted options changed.",
        StartCause.CapsChanged => "Started cold: a short rate gained or lost its caps.",
        StartCause.LargeMove => $"Started cold: a vol moved by {100 * Move:0}% of itself.",
        StartCause.FailedSelfCheck => "Started cold: a warm start failed its self-check.",
    };

    /// <param name="task">What is to be calibrated.</param>
    /// <param name="model">The previous model, if there is one.</param>
    /// <param name="previous">Its calibration, if that could be read.</param>
    public static StartPlan For(CalibrationTask task, ModelDocument? model, Calibration? previous)
    {
        if (model is null)
            return new(StartCause.NoEarlierModel);
        if (model.Pair != task.Market.Pair)
            return new(StartCause.OtherPair);
        if (previous is null)
            return new(StartCause.NoWarmState);
        if (model.Provenance?.Settings != task.Settings)
            return new(StartCause.SettingsChanged);
        if (model.ValuationDate != task.Market.ValuationDate)
            return new(StartCause.DateRolled);

        var before = previous.Targets;
        if (before.Length != task.Targets.Length || !task.Targets.Zip(before).All(t => t.First.HasLayoutOf(t.Second)))
            return new(StartCause.OptionsChanged);
        if (previous.State.Particles > 0 != task.HasRandomRate)
            return new(StartCause.CapsChanged);
        var move = task.Targets.Zip(before, (target, old) => target.MoveFrom(old)).Max();
        return new(move > CalibrationPolicy.LargeMove ? StartCause.LargeMove : StartCause.NearPreviousModel, move);
    }
}
