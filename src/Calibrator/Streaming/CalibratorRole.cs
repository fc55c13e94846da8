using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Recalibration;
using LsvStream.Messaging;
using LsvStream.Messaging.Ownership;
using LsvStream.Messaging.Running;
using LsvStream.Messaging.State;
using Microsoft.Extensions.Hosting;

namespace LsvStream.Calibrator.Streaming;

/// <summary>
/// Calibrates the latest snapshot of each pair that this instance owns, the pairs taking turns, and publishes the models.
/// </summary>
internal sealed class CalibratorRole : BackgroundService
{
    private readonly TopicTable<MarketSnapshot> markets;
    private readonly TopicTable<ModelDocument> models;
    private readonly TopicTable<PairStatus> statuses;
    private readonly OwnedPairs pairs;
    private readonly CalibratorMetrics metrics;
    private readonly CalibrationLog log;
    private readonly CorePriority priority;
    private readonly TimeProvider clock;
    private readonly Func<CurrencyPair, PairCalibrator> newCalibrator;
    private readonly int workers;
    private readonly PairOwnership ownership;
    private readonly OwnedTopic<ModelDocument> modelWriter;
    private readonly OwnedTopic<PairStatus> statusWriter;
    private readonly LatestWinsQueue<CurrencyPair> queue = new();

    public CalibratorRole(
        TopicTable<MarketSnapshot> markets, TopicTable<ModelDocument> models, TopicTable<PairStatus> statuses, Groups groups,
        OwnedPairs pairs, ShortRateCache shortRates, CalibratorMetrics metrics, CalibrationLog log, CorePriority priority,
        LsvSettings settings, TimeProvider clock)
    {
        (this.markets, this.models, this.statuses, this.pairs) = (markets, models, statuses, pairs);
        (this.metrics, this.log, this.priority, this.clock) = (metrics, log, priority, clock);
        newCalibrator = pair => new(pair, settings, shortRates, clock);
        // At least two, so that one slow pair cannot hold up the rest.
        workers = settings.Service.CalibrationWorkers ?? Math.Max(2, Environment.ProcessorCount / 2);
        ownership = groups.SharePairs("calibrator", Topics.Markets, markets, models, statuses);
        (modelWriter, statusWriter) = (groups.Writer(ownership, models), groups.Writer(ownership, statuses));
        markets.Changed += entry => Signal(entry.Pair);
        ownership.Gained += lease =>
        {
            lease.Lost.Register(pairs.ForgetLost);
            foreach (var entry in markets.Entries.Where(entry => lease.Covers(entry.Pair)))
                Signal(entry.Pair);
        };
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Threads.Supervise(ownership.RunAsync(stoppingToken), queue.RunAsync("calibrate", workers, Work, stoppingToken));

    private void Signal(CurrencyPair pair)
    {
        if (ownership.LeaseOf(pair) is null)
            return;
        pairs.FallBehind(pair);
        queue.Signal(pair);
    }

    private void Work(CurrencyPair pair)
    {
        metrics.Queue.Set(queue.Count);
        var startedAt = clock.GetUtcNow();
        if (ownership.LeaseOf(pair) is not { } lease || markets.Find($"{pair}") is not { Value: { } snapshot } market)
        {
            pairs.Forget(pair);
            return;
        }
        var owned = pairs.Of(pair, lease);
        var failure = Attempt(owned, snapshot, market.Context);
        if (failure is null)
        {
            pairs.CatchUp(pair, markets.Find(market.Key) == market ? null : startedAt);
        }
        else
        {
            pairs.FallBehind(pair);
            metrics.Count(failure.Kind == FailureKind.MissingData ? Outcome.Waiting : Outcome.Failed);
        }
        Report(owned, pair, failure, market.Context);
    }

    /// <summary>Whatever goes wrong stays with this pair.</summary>
    private Failure? Attempt(OwnedPair owned, MarketSnapshot snapshot, MessageContext context)
    {
        try
        {
            return Calibrate(owned, snapshot, context);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            owned.Calibrator = null;
            if (error is FailureException known)
                return known.Failure;
            log.Faulted(owned, snapshot.Pair, error);
            return Failure.CalculationFailed($"The calibrator met a fault of its own: {UserText.Quote(error.Message, 200)}");
        }
    }

    private Failure? Calibrate(OwnedPair owned, MarketSnapshot snapshot, MessageContext context)
    {
        using var cores = priority.Claim();
        var start = clock.GetTimestamp();
        var calibrator = owned.Calibrator ??= Restore(owned, snapshot.Pair);
        var result = calibrator.Calibrate(snapshot, modelWriter.NextSequence(owned.Lease, $"{snapshot.Pair}"), owned.Lease.Lost);
        if (!result.IsSuccess)
            return result.Failure;
        if (result.Value is not { } model)
        {
            metrics.Count(Outcome.Unchanged);
            return null;
        }
        var took = clock.GetElapsedTime(start);
        modelWriter.WriteAsync(owned.Lease, model, context).GetAwaiter().GetResult();
        metrics.Observe(model, took, clock.GetUtcNow() - context.QuotedAt);
        log.Published(model, owned.Published?.Model, took, context);
        owned.Published = new(model, clock.GetUtcNow());
        return null;
    }

    private PairCalibrator Restore(OwnedPair owned, CurrencyPair pair)
    {
        var calibrator = newCalibrator(pair);
        if (owned.Published is null && models.Find($"{pair}") is { Value: { } model } entry)
            owned.Published = new(model, entry.Record.Timestamp);
        // After a fault the start is cold, in case the last model's warm state was the cause.
        if (owned is { Published: { } published, Status: null })
            calibrator.Restore(published.Model);
        return calibrator;
    }

    private void Report(OwnedPair owned, CurrencyPair pair, Failure? failure, MessageContext context)
    {
        var state = failure is null
            ? PairState.Calibrated
            : failure.Kind == FailureKind.MissingData ? PairState.Waiting : PairState.Failed;
        var status = new PairStatus(pair, 0, state, failure?.Message ?? "", clock.GetUtcNow());
        bool IsSame(PairStatus? other) => other?.State == status.State && other.Reason == status.Reason;
        if (IsSame(owned.Status))
            return;
        log.Changed(owned, status);
        var isPublished = owned.Status is null && IsSame(statuses.Find($"{pair}")?.Value);
        owned.Status = status;
        if (!isPublished)
            statusWriter.WriteAsync(owned.Lease, status, context).GetAwaiter().GetResult();
    }
}
