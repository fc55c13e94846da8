using System.Collections.Concurrent;
using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.State;
using LsvStream.Engine.Status;
using LsvStream.Engine.Touches;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Risk;

/// <summary>
/// Recalibrates a model to its own quotes, slightly moved. One instance may be used from many threads.
/// </summary>
/// <remarks>
/// Every move starts from one calibration and keeps its grids and its particles' correction, so the difference of two
/// models holds nothing but the move. A mixing that touches chose is held too.
/// </remarks>
internal sealed class NearbyModels
{
    private readonly ModelDocument model;
    private readonly ModelSettings settings;
    private readonly ImmutableArray<Quote> quotes;
    private readonly CancellationToken cancellation;
    private readonly ShortRateCache shortRates = new();

    /// <summary>A resolver keeps the curves and smiles that did not move, and serves one thread at a time.</summary>
    private readonly ConcurrentBag<MarketResolver> resolvers = [];
    private Calibration start = null!;

    private NearbyModels(ModelDocument model, ModelSettings settings, CancellationToken cancellation)
    {
        this.model = model;
        this.settings = settings;
        this.cancellation = cancellation;
        quotes = model.Provenance!.Quotes;
    }

    /// <summary>The model of the unmoved quotes, made as the moved ones are.</summary>
    public ModelDocument Unmoved { get; private set; } = null!;

    public ModelSettings Settings => settings;

    public static Result<NearbyModels> Of(ModelDocument model, CancellationToken cancellation)
    {
        if (model.Provenance is not { Settings: { } settings, Quotes.IsEmpty: false } made)
        {
            return Failure.BadInput(
                "The model does not record its quotes and settings, so it cannot be recalibrated for risk.");
        }
        if (RecordedInputs.Check(model.Pair, made.Quotes, settings) is { } invalid)
            return invalid;
        var models = new NearbyModels(model, settings, cancellation);
        return models.Prepare() is { } failure ? failure : models;
    }

    public Result<ModelDocument> Moved(QuoteShift shift, double by)
    {
        var task = Resolve([.. quotes.Select(quote => shift.Move(quote, by))]);
        return task.IsSuccess ? Document(Warm(task.Value, start.State, start)) : task.Failure;
    }

    /// <summary>Another kind of model, calibrated from cold to the same quotes.</summary>
    public Result<ModelDocument> OfKind(ModelKind kind)
    {
        var other = settings with { Calibration = settings.Calibration with { Model = kind } };
        var market = new MarketResolver(model.Pair, other).Resolve(quotes);
        return market.IsSuccess ? Document(Run(TaskOf(market.Value, other)).Cold()) : market.Failure;
    }

    private static Result<ModelDocument> Document(Calibration calibration)
    {
        var document = ModelWriter.Write(calibration);
        return ModelGate.Check(document) is { } failure ? failure : document;
    }

    private Failure? Prepare()
    {
        var task = Resolve(quotes);
        if (!task.IsSuccess)
            return task.Failure;
        var state = WarmStateCodec.Decode(model);
        start = StartPlan.For(task.Value, model, state).IsWarm
            ? Warm(task.Value, state!, previous: null)
            : Run(task.Value).Cold();
        var unmoved = Document(start);
        Unmoved = unmoved.IsSuccess ? unmoved.Value : model;
        return unmoved.Failure;
    }

    private Result<CalibrationTask> Resolve(ImmutableArray<Quote> market)
    {
        var resolver = resolvers.TryTake(out var idle) ? idle : new(model.Pair, settings);
        var resolved = resolver.Resolve(market);
        resolvers.Add(resolver);
        return resolved.IsSuccess ? TaskOf(resolved.Value, settings) : resolved.Failure;
    }

    private CalibrationTask TaskOf(ResolvedMarket market, ModelSettings under) =>
        new CalibrationTask(market, under).With(TouchMixing.Of(model));

    private CalibrationRun Run(CalibrationTask task) => new(task, shortRates, new(TimeProvider.System), cancellation);

    /// <summary>Whatever can wait is put off for good, and no fault calls for a renewal.</summary>
    private Calibration Warm(CalibrationTask task, WarmState state, Calibration? previous) =>
        new Start(Run(task), defers: true)
            .Warm(new(StartCause.NearPreviousModel), state, previous, faultsBefore: int.MaxValue)
            .Calibration;
}
