using System.Collections.Immutable;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Stages;
using LsvStream.Engine.State;
using LsvStream.Engine.Status;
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
    private Calibration? standing;

    public PairCalibrator(CurrencyPair pair, LsvSettings settings, ShortRateCache shortRates, TimeProvider clock)
        : this(pair, settings.For(pair), shortRates, clock)
    {
    }

    /// <summary>The last model made or restored. A failed calibration leaves it standing.</summary>
    public ModelDocument? Latest { get; private set; }

    /// <summary>Takes a published model as the one to start from.</summary>
    public void Restore(ModelDocument model)
    {
        Latest = model;
        standing = Calibration.From(model);
    }

    /// <summary>The model for a snapshot; a null value when the market is that of <see cref="Latest"/>.</summary>
    public Result<ModelDocument?> Calibrate(MarketSnapshot snapshot, long sequence, CancellationToken cancellation)
    {
        var log = new StageLog(clock);
        var resolved = log.Run(Stage.Market, () => resolver.Resolve(snapshot.Quotes));
        if (!resolved.IsSuccess)
            return resolved.Failure;
        var task = log.Run(Stage.Market, () => new CalibrationTask(doubts.AddTo(resolved.Value, snapshot), settings));
        var start = StartPlan.For(task, Latest, standing);
        if (start.IsWarm && IsUnchanged(task.Market, snapshot.Quotes))
            return (ModelDocument?)null;

        var draft = DraftOf(task, start, log, cancellation);
        if (ModelGate.Check(draft.Model) is { } failure)
            return failure;
        var model = Sign(draft, snapshot, sequence, log);
        if (ModelGate.CheckSize(model) is { } tooLarge)
            return tooLarge;
        Latest = model;
        standing = draft.Calibration;
        return model;
    }

    private Draft DraftOf(CalibrationTask task, StartPlan start, StageLog log, CancellationToken cancellation)
    {
        var run = new CalibrationRun(task, shortRates, log, cancellation);
        Draft Write(Calibration found, StartPlan plan, bool maySimulate)
        {
            var model = log.Run(Stage.Document, () => ModelWriter.Write(task.Market, found, task.Policy));
            if (found.State.Simulated.Length > 0)
                log.Note(Stage.SimulationCheck, StageAction.Reused);
            if (!maySimulate || !SimulationCheck.CouldHelp(model, found, task.Policy) || ModelGate.Check(model) is not null)
                return new(plan, found, model);
            var simulated = log.Run(Stage.SimulationCheck, () => SimulationCheck.Run(
                model, task.Market, found, task.Policy, settings.Calibration.Seed, cancellation));
            return Write(simulated, plan, maySimulate: false);
        }

        if (!start.IsWarm)
            return Write(run.Cold(), start, maySimulate: true);
        if (run.TryWarm(standing!, out var calibration))
        {
            var wasOk = Latest!.Status == ModelStatus.Ok;
            var warm = Write(calibration, start, maySimulate: wasOk);
            if (ModelGate.Check(warm.Model) is null && (warm.Model.Status == ModelStatus.Ok || !wasOk))
                return warm;
        }
        return Write(run.Cold(), new(StartCause.FailedSelfCheck), maySimulate: true);
    }

    /// <summary>Gives a draft its identity and provenance.</summary>
    private ModelDocument Sign(Draft draft, MarketSnapshot snapshot, long sequence, StageLog log)
    {
        var state = draft.Calibration.State;
        var encoded = ReferenceEquals(state, standing?.State)
            ? Latest!.Provenance!.WarmState
            : log.Run(Stage.Document, () => WarmStateCodec.Encode(state));
        return draft.Model with
        {
            ModelId = ModelIdentity.Of(draft.Model, sequence),
            Sequence = sequence,
            Start = draft.Start.IsWarm ? ModelStart.Warm : ModelStart.Cold,
            Provenance = new()
            {
                SnapshotSequence = snapshot.Sequence,
                ParentModelId = draft.Start.IsWarm ? Latest!.ModelId : null,
                Reason = draft.Start.Reason,
                Seed = settings.Calibration.Seed,
                Particles = state.Particles,
                Stages = log.Reports(),
                Quotes = snapshot.Quotes,
                Settings = settings,
                WarmState = encoded,
            },
        };
    }

    /// <summary>Quotes that were only sent again change nothing, unless that cleared or raised a doubt.</summary>
    private bool IsUnchanged(ResolvedMarket market, ImmutableArray<Quote> quotes)
    {
        static bool IsResent(Quote before, Quote now) => before == now || before == now with { Time = before.Time };
        var recorded = Latest!.Provenance!.Quotes;
        return recorded.Length == quotes.Length
            && recorded.Zip(quotes, IsResent).All(resent => resent)
            && MarketDoubts.AreSame(Latest.Warnings, market.Warnings);
    }

    private sealed record Draft(StartPlan Start, Calibration Calibration, ModelDocument Model);
}
