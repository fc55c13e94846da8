using LsvStream.Domain.Controls;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Background;
using LsvStream.Engine.Recalibration;
using LsvStream.Messaging;
using LsvStream.Messaging.Running;
using LsvStream.Messaging.State;

namespace LsvStream.Calibrator.Streaming;

/// <summary>One turn of one pair: calibrates its snapshot, and publishes the model and the status.</summary>
internal sealed class PairWorker(
    CalibratorTopics topics, StatusReporter statuses, ShortRateCache shortRates, CalibratorMetrics metrics,
    BackgroundRenewals renewals, CalibrationLog log, CorePriority priority, LsvSettings settings, TimeProvider clock)
{
    private const int MaxFaultLength = 200;

    // Well above a warm tick, and below a cold start of a long market.
    private static readonly TimeSpan SlowRun = TimeSpan.FromMilliseconds(100);

    /// <summary>Raised on another thread when work in the background may have lifted a degraded model.</summary>
    public event Action<CurrencyPair>? Renewed;

    /// <summary>False if the snapshot gave no model. Whatever goes wrong stays with this pair.</summary>
    public bool TakeUp(OwnedPair owned, TopicEntry<MarketSnapshot> market)
    {
        var snapshot = market.Value!;
        using var span = (market.Context with { Snapshot = market.Sequence }).StartSpan("calibrate", snapshot.Pair);
        var failure = Attempt(owned, snapshot, span);
        if (failure is not null)
        {
            span.Fail(failure);
            metrics.Count(failure.Kind == FailureKind.MissingData ? Outcome.Waiting : Outcome.Failed);
        }
        statuses.Report(owned, snapshot.Pair, failure, span.Context);
        return failure is null;
    }

    private Failure? Attempt(OwnedPair owned, MarketSnapshot snapshot, TraceSpan span)
    {
        try
        {
            return Calibrate(owned, snapshot, span);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            owned.Calibrator?.Abandon();
            owned.Calibrator = null;
            if (error is FailureException known)
                return known.Failure;
            log.Faulted(owned, snapshot.Pair, error);
            var cause = UserText.Quote(error.Message, MaxFaultLength);
            return Failure.CalculationFailed($"The calibrator met a fault of its own: {cause}");
        }
    }

    private Failure? Calibrate(OwnedPair owned, MarketSnapshot snapshot, TraceSpan span)
    {
        using var cores = priority.Claim();
        var start = clock.GetTimestamp();
        var calibrator = CalibratorOf(owned, snapshot);
        if (!calibrator.IsSuccess)
            return calibrator.Failure;
        var sequence = topics.ModelWriter.NextSequence(owned.Lease, $"{snapshot.Pair}");
        var result = calibrator.Value.Calibrate(snapshot, sequence, owned.Lease.Lost);
        var took = clock.GetElapsedTime(start);
        owned.IsSlow = took > SlowRun;
        if (!result.IsSuccess)
            return result.Failure;
        if (result.Value is not { } model)
        {
            metrics.Count(Outcome.Unchanged);
            owned.Unconfirmed = span.Context;
            return null;
        }
        span.Tag("lsv.model_id", model.ModelId);
        topics.ModelWriter.WriteAsync(owned.Lease, model, span.Context).GetAwaiter().GetResult();
        metrics.Observe(model, took, clock.GetUtcNow() - span.Context.QuotedAt);
        log.Published(model, owned.Published?.Model, took, span.Context);
        owned.Published = new(model, clock.GetUtcNow());
        owned.ModelBegunAt = start;
        owned.Unconfirmed = null;
        return null;
    }

    /// <summary>The pair's calibrator, which is made again when the desk's controls change its settings.</summary>
    private Result<PairCalibrator> CalibratorOf(OwnedPair owned, MarketSnapshot snapshot)
    {
        var pair = snapshot.Pair;
        if (owned.Published is null && topics.Models.Find($"{pair}") is { Value: { } model } entry)
            owned.Published = new(model, entry.Record.Timestamp);
        List<ChangeSettings> changes = [.. snapshot.Controls.OfType<ChangeSettings>()];
        if (owned.Calibrator is { } standing && changes.SequenceEqual(owned.SettingChanges))
            return standing;
        var controlled = ControlledSettings.Apply(settings.For(pair), changes);
        if (!controlled.IsSuccess)
            return controlled.Failure;
        var calibrator = new PairCalibrator(pair, controlled.Value, shortRates, clock)
        {
            Background = renewals,
            Renewed = () => Renewed?.Invoke(pair),
        };
        // After a fault the start is cold, in case the last model's warm state was the cause.
        var hasFaulted = owned is { Calibrator: null, Status: not null };
        if (owned.Published is { } published && !hasFaulted)
            calibrator.Restore(published.Model);
        owned.Calibrator?.Abandon();
        owned.SettingChanges = changes;
        return owned.Calibrator = calibrator;
    }
}
