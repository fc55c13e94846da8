using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Background;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Stages;
using LsvStream.Engine.State;
using LsvStream.Engine.Status;
using LsvStream.Engine.Touches;
using LsvStream.Quant.Doubts;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Recalibration;

/// <summary>Turns one pair's snapshots into models, each from the one before where it can.</summary>
/// <remarks>Use it on one thread at a time.</remarks>
internal sealed class PairCalibrator(
    CurrencyPair pair, ModelSettings settings, ShortRateCache shortRates, TimeProvider clock)
{
    private readonly MarketResolver resolver = new(pair, settings);
    private readonly MarketDoubts doubts = new(pair, settings);
    private readonly PairRenewals renewals = new(shortRates, clock);

    /// <summary>The warm state of <see cref="Latest"/>.</summary>
    private WarmState? state;

    /// <summary>The calibration behind <see cref="Latest"/>, unless that was restored.</summary>
    private Calibration? previous;

    /// <summary>How that calibration priced its touches, if it had any.</summary>
    private TouchHistory? touches;

    public PairCalibrator(CurrencyPair pair, LsvSettings settings, ShortRateCache shortRates, TimeProvider clock)
        : this(pair, settings.For(pair), shortRates, clock)
    {
    }

    /// <summary>The last model made or restored. A failed calibration leaves it standing.</summary>
    public ModelDocument? Latest { get; private set; }

    /// <summary>
    /// Where expensive stages are renewed while ticks go on. Without it, the tick that needs one waits.
    /// </summary>
    public BackgroundRenewals? Background { get; init; }

    /// <summary>
    /// Called on another thread when a renewal has finished that may lift a degraded model. The same snapshot is then
    /// worth calibrating again.
    /// </summary>
    public Action? Renewed { get; init; }

    /// <summary>Takes a published model as the one to start from.</summary>
    public void Restore(ModelDocument model)
    {
        Abandon();
        Latest = model;
        state = WarmStateCodec.Decode(model);
        previous = null;
        touches = null;
    }

    /// <summary>Stops any work in the background.</summary>
    public void Abandon() => renewals.Abandon();

    /// <summary>
    /// The model for a snapshot; a null value when it would say nothing new after <see cref="Latest"/>.
    /// </summary>
    public Result<ModelDocument?> Calibrate(MarketSnapshot snapshot, long sequence, CancellationToken cancellation)
    {
        var log = new StageLog(clock);
        var resolved = log.Run(Stage.Market, () => resolver.Resolve(snapshot.Quotes));
        if (!resolved.IsSuccess)
            return resolved.Failure;
        var task = log.Run(Stage.Market, () => new CalibrationTask(doubts.AddTo(resolved.Value, snapshot), settings));
        var plan = StartPlan.For(task, Latest, state);
        if (plan.IsWarm && !MayImprove() && Repetition.Of(Latest!, task.Market, snapshot.Quotes))
            return (ModelDocument?)null;

        var start = new TouchStart(task, shortRates, log, defers: Background is not null, cancellation);
        var outcome = plan.IsWarm
            ? start.Warm(plan, renewals.Refreshed(state!), previous, FaultyExpiries(Latest!), touches)
            : start.Cold(plan);
        var model = Document(outcome, snapshot, sequence, log);
        if (!model.IsSuccess && outcome.Start.IsWarm)
        {
            outcome = start.Cold(new(StartCause.FailedSelfCheck));
            model = Document(outcome, snapshot, sequence, log);
        }
        if (!model.IsSuccess)
            return model.Failure;
        Keep(model.Value, outcome, log);
        return model.Value;
    }

    private static int FaultyExpiries(ModelDocument model) => model.Status == ModelStatus.Ok
        ? 0
        : model.Fit.Quotes.DistinctBy(quote => quote.Time).Count(quote => !(quote.Expiry <= model.Fit.OkThrough));

    /// <summary>A restored model may have been published while its simulation was still to come.</summary>
    private bool MayImprove() => Background is not null
        && Latest!.Status == ModelStatus.Degraded
        && (renewals.HasFinished || (previous is null && state!.Simulated.Length == 0));

    /// <summary>An ok model gains too little from a renewal to be worth publishing before the next tick.</summary>
    private void OnRenewed()
    {
        if (Latest?.Status == ModelStatus.Degraded)
            Renewed?.Invoke();
    }

    private void Keep(ModelDocument model, StartResult outcome, StageLog log)
    {
        Latest = model;
        previous = outcome.Calibration;
        state = previous.State;
        touches = outcome.Touches;
        if (!outcome.Start.IsWarm)
            renewals.Abandon();
        else if (log.Ran(Stage.Particles))
            renewals.AbandonRenewal();
        if (Background is not null)
            renewals.Request(Background, previous, outcome.Deferred, OnRenewed);

        // One that finished during this tick saw the previous model's status.
        if (renewals.HasFinished)
            OnRenewed();
    }

    /// <summary>The model with its identity and provenance, if it is fit to publish.</summary>
    private Result<ModelDocument> Document(StartResult outcome, MarketSnapshot snapshot, long sequence, StageLog log)
    {
        var draft = log.Run(Stage.Document, outcome.Write);
        if (ModelGate.Check(draft) is { } failure)
            return failure;
        var found = outcome.Calibration.State;
        var encoded = ReferenceEquals(found, previous?.State)
            ? Latest!.Provenance!.WarmState
            : log.Run(Stage.Document, () => WarmStateCodec.Encode(found));
        var model = draft with
        {
            ModelId = ModelIdentity.Of(draft, sequence),
            Sequence = sequence,
            Start = outcome.Start.IsWarm ? ModelStart.Warm : ModelStart.Cold,
            Provenance = new()
            {
                SnapshotSequence = snapshot.Sequence,
                ParentModelId = outcome.Start.IsWarm ? Latest!.ModelId : null,
                Reason = outcome.Start.Reason,
                Seed = settings.Calibration.Seed,
                Particles = found.Particles,
                Stages = log.Reports(),
                Quotes = snapshot.Quotes,
                Settings = settings,
                WarmState = encoded,
            },
        };
        return ModelGate.CheckSize(model) is { } tooLarge ? tooLarge : model;
    }
}
