using LsvStream.Domain.Markets;
using LsvStream.Messaging;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Ownership;
using LsvStream.Messaging.Rejects;

namespace LsvStream.Ingest.Folding;

/// <summary>Where the active instance's output goes.</summary>
internal sealed record IngestOutputs(
    OwnedTopic<MarketSnapshot> Markets, OwnedTopic<CurrencySnapshot> Currencies, RejectWriter Rejects,
    IngestMetrics Metrics);

/// <summary>The active instance's loop: drain the quotes, publish what changed, then store the offsets.</summary>
internal sealed class IngestTurn(
    ReadingTurn turn, QuoteFold fold, IngestOutputs outputs, Instructions instructions, TimeProvider clock)
{
    private const int MaxPendingRejects = 500;

    // A backlog is published from at least this often.
    private static readonly TimeSpan LongestDrain = TimeSpan.FromMilliseconds(200);

    // Caps the snapshots at 250 a second under load. A quote that finds the service idle is not delayed.
    private static readonly TimeSpan RestPerSnapshot = TimeSpan.FromMilliseconds(4);

    // Spares subscribers a model of the first few lines of a market.
    private static readonly TimeSpan NewPairDelay = TimeSpan.FromMilliseconds(100);

    private static readonly TimeSpan CatchUpPoll = TimeSpan.FromMilliseconds(10);

    private readonly List<Task> writes = [];

    /// <summary>The older quotes that are still being read, if there are any.</summary>
    public Backfill? Backfill { get; set; }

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

    /// <summary>Some of the backlog is in the snapshots, so publishing half way could take a market back.</summary>
    private void CatchUp()
    {
        var ends = turn.Reader.EndsAsync(turn.Lease.Lost).GetAwaiter().GetResult();
        while (!turn.Reader.HasReached(ends))
        {
            if (!Take(CatchUpPoll))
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

    /// <summary>False if neither a message nor a control came in that time.</summary>
    private bool Take(TimeSpan wait)
    {
        turn.Lease.ThrowIfLost();
        var record = turn.Reader.Read(wait);
        var isInstructed = instructions.PassTo(fold) | TakeBackfill();
        if (record is null)
            return isInstructed;
        var folded = fold.Apply(record);
        if (folded.IsSuccess)
            outputs.Metrics.Count(folded.Value);
        else
            outputs.Metrics.Refused.Inc();
        if ((folded.IsSuccess ? folded.Value.Report : folded.Failure.Message) is { } reason)
            writes.Add(outputs.Rejects.WriteAsync(record, reason, turn.Lease.Lost));
        if (writes.Count >= MaxPendingRejects)
            AwaitWrites();
        return true;
    }

    private bool TakeBackfill()
    {
        if (Backfill is not { IsDone: true })
            return false;
        turn.Lease.ThrowIfLost();
        Backfill.PassTo(fold);
        Backfill = null;
        turn.NoteHistoryRead();
        return true;
    }

    private int Publish()
    {
        while (instructions.Unreported.TryDequeue(out var refused))
            writes.Add(outputs.Rejects.WriteAsync(refused.Record, refused.Cause.Message, turn.Lease.Lost));
        var changes = fold.TakeChanges();
        foreach (var pair in changes.RemovedPairs)
            writes.Add(outputs.Markets.RemoveAsync(turn.Lease, pair, $"{pair}"));
        foreach (var currency in changes.RemovedCurrencies)
            writes.Add(outputs.Currencies.RemoveAsync(turn.Lease, default, $"{currency}"));
        foreach (var (market, context) in changes.Markets)
            writes.Add(WriteAsync(market, context));
        foreach (var currency in changes.Currencies)
            writes.Add(outputs.Currencies.WriteAsync(turn.Lease, currency, MessageContext.None));
        AwaitWrites();
        turn.Store();
        Report();
        return changes.Markets.Count;
    }

    private async Task WriteAsync(MarketSnapshot market, MessageContext context)
    {
        using var span = context.StartSpan("ingest", market.Pair);
        await outputs.Markets.WriteAsync(turn.Lease, market, span.Context);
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
