using LsvStream.Domain.Models;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.Stages;
using LsvStream.Engine.State;

namespace LsvStream.Engine.Touches;

/// <summary>What a calibration leaves for the next tick.</summary>
/// <param name="Latest">The fit that was published.</param>
/// <param name="Surveyed">The first fit that was made with its survey.</param>
internal sealed record TouchHistory(TouchFit Latest, TouchFit Surveyed);

/// <summary>A <see cref="Start"/> that also finds the mixing which reprices the market's touches, if any.</summary>
/// <remarks>
/// The mixing is corrected until the full model's prices settle, so the route to them leaves no trace.
/// </remarks>
internal sealed class TouchStart(
    CalibrationTask task, ShortRateCache cache, StageLog log, bool defers, CancellationToken cancellation)
{
    public StartResult Cold(StartPlan plan)
    {
        if (task.Market.Touches.IsEmpty)
            return StartAt(null).Cold(plan);
        var survey = Survey(previous: null);
        var outcome = Priced(StartAt(survey.Mixing).Cold(plan), survey);
        if (Wanted(outcome) is { } wanted && wanted.DistanceTo(survey.Mixing) > TouchPolicy.ColdReach)
            outcome = Priced(StartAt(wanted).Cold(plan), survey);
        for (var step = 0; step < TouchPolicy.MaxCorrections && Wanted(outcome) is { } mixing; step++)
        {
            var solved = Solve(mixing, outcome.Calibration.State, outcome.Calibration.Parameters);
            outcome = Priced(outcome with { Calibration = solved }, survey);
        }
        return outcome;
    }

    /// <param name="plan">The decision to start warm.</param>
    /// <param name="state">The state to start from.</param>
    /// <param name="previous">The previous tick's calibration, if it is still in memory.</param>
    /// <param name="faultsBefore">At how many expiries the previous model could not promise its tolerance.</param>
    /// <param name="history">The previous tick's touches, if they are still in memory.</param>
    public StartResult Warm(
        StartPlan plan, WarmState state, Calibration? previous, int faultsBefore, TouchHistory? history)
    {
        var touches = task.Market.Touches;
        if (touches.IsEmpty)
            return StartAt(null).Warm(plan, state, previous, faultsBefore);
        if (history?.Latest.Survey.Covers(touches) != true || history.Latest.HasLeft(history.Surveyed))
            history = null;
        var survey = history?.Latest.Survey ?? Survey(previous?.Parameters);
        var mixing = TouchMixing.Flat(touches, 0) with { Shares = (history?.Latest.Mixing ?? survey.Mixing).Shares };
        var earlier = history?.Latest.Priced;
        for (var step = 0; ; step++)
        {
            var outcome = StartAt(mixing).Warm(plan, state, previous, faultsBefore);
            if (!outcome.Start.IsWarm)
                return Cold(outcome.Start);

            // Rough prices serve to find a correction, but only exact ones are published.
            if (earlier is not null && step < TouchPolicy.MaxCorrections)
                outcome = Priced(outcome, survey, history?.Surveyed, near: earlier);
            if (Wanted(outcome) is null)
                outcome = Priced(outcome, survey, history?.Surveyed);
            earlier = outcome.Touches?.Latest.Priced;
            previous = outcome.Calibration;
            state = previous.State;
            if (history is not null && outcome.Touches?.Latest.HasLeft(history.Surveyed) == true)
                return Warm(plan, state, previous, faultsBefore, history: null);
            if (step == TouchPolicy.MaxCorrections || Wanted(outcome) is not { } wanted)
                return outcome;
            mixing = wanted;
        }
    }

    /// <summary>What a warm model's recorded state and mixing give, with no correction.</summary>
    public StartResult Repeat(WarmState state, TouchMixing? mixing)
    {
        var outcome = new StartResult(Solve(mixing, state, previous: null), default, Renewal.None);
        return mixing is null ? outcome : Priced(outcome, Survey(outcome.Calibration.Parameters));
    }

    /// <summary>Null once the prices have settled. A vol of variance that had to be cut is not raised again.</summary>
    private static TouchMixing? Wanted(StartResult outcome) =>
        outcome is { Calibration.State.XiShare: 1, Touches.Latest.Correction: { IsWorthMaking: true } correction }
            ? correction.Mixing
            : null;

    private CalibrationRun RunAt(TouchMixing? mixing) => new(task.With(mixing), cache, log, cancellation);

    private Start StartAt(TouchMixing? mixing) => new(RunAt(mixing), defers);

    private Calibration Solve(TouchMixing? mixing, WarmState state, FittedParameters? previous)
    {
        var run = RunAt(mixing);
        return run.Solve(run.Parameters(state.XiShare, previous), state, standing: null, kept: 0);
    }

    private TouchSurvey Survey(FittedParameters? previous)
    {
        var whole = RunAt(TouchMixing.Flat(task.Market.Touches, share: 1)).Parameters(xiShare: 1, previous);
        return log.Run(Stage.Touches, () => new TouchSurveyor(task, whole.Dynamics.Variance, cancellation).Survey());
    }

    /// <summary>A density that has overflowed gives no prices, and its model is refused.</summary>
    private StartResult Priced(
        StartResult outcome, TouchSurvey survey, TouchFit? surveyed = null, PricedTouches? near = null)
    {
        var calibration = outcome.Calibration;
        if (!double.IsFinite(calibration.Solved.WorstGap))
            return outcome with { Touches = null };
        PricedTouches Price() => near is null
            ? TouchPrices.Of(calibration, cancellation)
            : TouchPrices.Near(near, calibration, cancellation);
        var prices = log.Run(Stage.Touches, Price, StageAction.Resumed);
        var fit = new TouchFit(task.Market.Touches, calibration.Task.Mixing!, prices, survey);
        return outcome with { Touches = new(fit, surveyed ?? fit) };
    }
}
