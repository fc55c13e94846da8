using System.Collections.Immutable;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Recalibration;

/// <summary>Turns one pair's snapshots into models, each from the one before where it can. Use it on one thread at a time.</summary>
internal sealed class PairCalibrator
{
    private readonly CurrencyPair pair;
    private readonly ModelSettings settings;
    private readonly ShortRateCache shortRates;
    private readonly TimeProvider clock;
    private readonly MarketResolver resolver;
    private readonly Budget budget;
    private Calibration? standing;

    public PairCalibrator(CurrencyPair pair, LsvSettings settings, ShortRateCache shortRates, TimeProvider clock)
        : this(pair, settings.For(pair), shortRates, clock)
    {
    }

    public PairCalibrator(CurrencyPair pair, ModelSettings settings, ShortRateCache shortRates, TimeProvider clock) =>
        (this.pair, this.settings, this.shortRates, this.clock, resolver, budget) =
        (pair, settings, shortRates, clock, new(pair, settings), new(settings.Calibration.ToleranceBp));

    /// <summary>The last model made or restored. A failed calibration leaves it standing.</summary>
    public ModelDocument? Latest { get; private set; }

    /// <summary>Takes a published model as the one to start from.</summary>
    public void Restore(ModelDocument model) => (Latest, standing) = (model, Calibration.From(model));

    /// <summary>The model for a snapshot; a null value when the market is that of <see cref="Latest"/>.</summary>
    public Result<ModelDocument?> Calibrate(MarketSnapshot snapshot, long sequence, CancellationToken cancellation)
    {
        var log = new StageLog(clock);
        var resolved = log.Run(Stage.Market, () => resolver.Resolve(snapshot.Quotes));
        if (!resolved.IsSuccess)
            return resolved.Failure;
        var market = resolved.Value;
        if (IsUnchanged(market, snapshot.Quotes))
            return (ModelDocument?)null;

        var run = new CalibrationRun(market, settings, shortRates, log, cancellation);
        var obstacle = Obstacle(market) ?? run.Obstacle(standing!);
        var warm = obstacle is null && run.Warm(standing!) is { } resumed ? Finish(resumed, Latest!.Status == ModelStatus.Ok) : default;
        var isWarm = warm.Model is { } draft && ModelGate.Check(draft) is null
            && (draft.Status == ModelStatus.Ok || Latest!.Status == ModelStatus.Degraded);
        var (calibration, written) = isWarm ? warm : Finish(run.Cold(), true);
        if (ModelGate.Check(written) is { } failure)
            return failure;

        var reason = isWarm ? "Started from the previous model." : $"Started cold: {obstacle ?? "a warm start failed its self-check"}.";
        var state = ReferenceEquals(calibration.Anchor, standing?.Anchor)
            ? Latest!.Provenance!.WarmState
            : log.Run(Stage.Document, () => AnchorCodec.Encode(calibration.Anchor));
        var model = written with
        {
            ModelId = ModelIdentity.Of(written, sequence),
            Sequence = sequence,
            Start = isWarm ? ModelStart.Warm : ModelStart.Cold,
            Provenance = new()
            {
                SnapshotSequence = snapshot.Sequence,
                ParentModelId = isWarm ? Latest!.ModelId : null,
                Reason = reason,
                Seed = settings.Calibration.Seed,
                Particles = calibration.Anchor.Particles,
                Stages = log.Reports(),
                Quotes = snapshot.Quotes,
                Settings = settings,
                WarmState = state,
            },
        };
        if (ModelGate.CheckSize(model) is { } tooLarge)
            return tooLarge;
        (Latest, standing) = (model, calibration);
        return model;

        (Calibration Calibration, ModelDocument Model) Finish(Calibration found, bool maySimulate)
        {
            var document = log.Run(Stage.Document, () => ModelWriter.Write(market, found, budget));
            if (found.Anchor.Simulated.Length > 0)
                log.Note(Stage.SimulationCheck, StageAction.Reused);
            if (!maySimulate || !SimulationCheck.CouldHelp(document, found, budget) || ModelGate.Check(document) is not null)
                return (found, document);
            return Finish(log.Run(
                Stage.SimulationCheck,
                () => SimulationCheck.Run(document, market, found, budget, settings.Calibration.Seed, cancellation)), false);
        }
    }

    private string? Obstacle(ResolvedMarket market) =>
        Latest is null ? "there is no earlier model"
        : Latest.Pair != pair ? "the earlier model is for another pair"
        : standing is null ? "the earlier model has no warm state that this version reads"
        : Latest.Provenance!.Settings != settings ? "the settings changed"
        : Latest.ValuationDate != market.ValuationDate ? "the valuation date rolled"
        : null;

    /// <summary>Quotes that were only sent again change nothing, unless that cleared or raised a stale flag.</summary>
    private bool IsUnchanged(ResolvedMarket market, ImmutableArray<Quote> quotes)
    {
        static bool IsStale(ModelWarning warning) => warning.Code == WarningCode.StaleQuote;
        return Latest is { Provenance: { } made } && Obstacle(market) is null && made.Quotes.Length == quotes.Length
            && made.Quotes.Zip(quotes).All(both => both.First == both.Second || both.First == both.Second with { Time = both.First.Time })
            && Latest.Warnings.Count(IsStale) == market.Warnings.Count(IsStale);
    }
}
