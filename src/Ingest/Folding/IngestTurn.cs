using System.Collections.Concurrent;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Ownership;
using LsvStream.Messaging.Rejects;

namespace LsvStream.Ingest.Folding;

/// <summary>Where the active instance's output goes.</summary>
internal sealed record IngestOutputs(
    OwnedTopic<MarketSnapshot> Markets, OwnedTopic<CurrencySnapshot> Currencies, RejectWriter Rejects, IngestMetrics Metrics);

/// <summary>The active instance's loop: drain the quotes, publish what changed, await the acknowledgements, store the offsets.</summary>
internal sealed class IngestTurn(
    ReadingTurn turn, QuoteFold fold, IngestOutputs outputs, ConcurrentQueue<CurrencyPair> removals, TimeProvider clock)
{
    private const int MaxPendingRejects = 500;

    // A backlog is published from at least this often.
    private static readonly TimeSpan LongestDrain = TimeSpan.FromMilliseconds(200);

    // Caps the snapshots at 250 a second under load. A quote that finds the service idle is not delayed.
    private static readonly TimeSpan RestPerSnapshot = TimeSpan.FromMilliseconds(4);

    // Spares subscribers a model of the first few lines of a market.
    private static readonly TimeSpan NewPairDelay = TimeSpan.FromMilliseconds(100);

    private readonly List<Task> writes = [];

    /// <summary>Runs until the lease is lost.</summary>
    public void Run()
    {
        CatchUp();
        while (true)
        {
            var publishedAt = clock.GetTimestamp();
            var rest = Publish() * RestPerSnapshot;
            while (!Take(TopicReader.PollInterval))
                Report();
            Drain(rest - clock.GetElapsedTime(publishedAt));
            if (fold.HasNewPair)
                Drain(NewPairDelay);
        }
    }

    /// <summary>Some of the backlog is in the snapshots already, and publishing half way through it could take a market back.</summary>
    private void CatchUp()
    {
        var ends = turn.Reader.EndsAsync(turn.Lease.Lost).GetAwaiter().GetResult();
        while (!turn.Reader.HasReached(ends))
        {
            if (!Take(TimeSpan.FromMilliseconds(10)))
                Report();
            turn.Reader.MarkRead();
        }
    }

    private void Drain(TimeSpan atLeast)
    {
        var start = clock.GetTimestamp();
        while (true)
        {
            var elapsed = clock.GetElapsedTime(start);
            if (elapsed < atLeast)
                Take(atLeast - elapsed + TimeSpan.FromMilliseconds(1));
            else if (elapsed > LongestDrain || !Take(TimeSpan.Zero))
                return;
        }
    }

    private bool Take(TimeSpan wait)
    {
        turn.Lease.ThrowIfLost();
        var record = turn.Reader.Read(wait);
        while (removals.TryDequeue(out var pair))
            fold.Remove(pair);
        if (record is null)
            return false;
        var folded = fold.Apply(record);
        if (folded.IsSuccess)
        {
            outputs.Metrics.Count(folded.Value);
            return true;
        }
        outputs.Metrics.Refused.Inc();
        writes.Add(outputs.Rejects.WriteAsync(record, folded.Failure.Message, turn.Lease.Lost));
        if (writes.Count >= MaxPendingRejects)
            AwaitWrites();
        return true;
    }

    private int Publish()
    {
        var (markets, currencies) = fold.TakeChanges();
        foreach (var (market, context) in markets)
            writes.Add(outputs.Markets.WriteAsync(turn.Lease, market, context));
        foreach (var currency in currencies)
            writes.Add(outputs.Currencies.WriteAsync(turn.Lease, currency, MessageContext.None));
        AwaitWrites();
        turn.Store();
        Report();
        return markets.Count;
    }

    private void AwaitWrites()
    {
        Task.WhenAll(writes).GetAwaiter().GetResult();
        writes.Clear();
    }

    private void Report()
    {
        outputs.Metrics.Pairs.Set(fold.PairCount);
        outputs.Metrics.Lag.Set(turn.Reader.Lag);
    }
}
