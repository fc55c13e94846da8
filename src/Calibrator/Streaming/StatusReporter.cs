using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging;

namespace LsvStream.Calibrator.Streaming;

/// <summary>Writes each pair's status when it changes, and again for a snapshot that needed no new model.</summary>
internal sealed class StatusReporter(CalibratorTopics topics, OwnedPairs pairs, CalibrationLog log, TimeProvider clock)
{
    // Seldom enough that a feed that repeats itself costs little, and far within the shortest stall that is reported.
    private static readonly TimeSpan ConfirmInterval = TimeSpan.FromSeconds(1);

    public void Report(OwnedPair owned, CurrencyPair pair, Failure? failure, MessageContext context)
    {
        var state = failure?.Kind switch
        {
            null => PairState.Calibrated,
            FailureKind.MissingData => PairState.Waiting,
            _ => PairState.Failed,
        };
        var status = new PairStatus(pair, Sequence: 0, state, failure?.Message ?? "", Since: clock.GetUtcNow());
        if (IsSame(status, owned.Status))
            return;
        log.Changed(owned, status);
        var writing = Task.CompletedTask;
        lock (owned.StatusGate)
        {
            var standing = owned.Status is null ? topics.Statuses.Find($"{pair}")?.Value : null;
            owned.Status = IsSame(status, standing) ? standing : status;
            if (!IsSame(status, standing))
                writing = topics.StatusWriter.WriteAsync(owned.Lease, status, context);
        }
        writing.GetAwaiter().GetResult();
    }

    /// <summary>
    /// Without this, a publisher could not tell a market that needs no model from one that waits for it.
    /// </summary>
    public async Task ConfirmUnchangedAsync(CancellationToken stopping)
    {
        while (true)
        {
            await Task.Delay(ConfirmInterval, clock, stopping);
            var confirmations = pairs.All.Select(ConfirmAsync).ToList();
            // A lease that is lost meanwhile leaves the confirmation to the next owner.
            await Task.WhenAll(confirmations).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static bool IsSame(PairStatus status, PairStatus? other) =>
        other?.State == status.State && other.Reason == status.Reason;

    private Task ConfirmAsync(OwnedPair owned)
    {
        lock (owned.StatusGate)
        {
            return owned.Status is { State: PairState.Calibrated } status && owned.TakeUnconfirmed() is { } context
                ? topics.StatusWriter.WriteAsync(owned.Lease, status, context)
                : Task.CompletedTask;
        }
    }
}
