using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Messaging;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Health;
using LsvStream.Messaging.Running;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Book;
using Microsoft.Extensions.Hosting;

namespace LsvStream.Publisher.Marking;

/// <summary>Writes a heartbeat for each pair that this instance owns.</summary>
internal sealed class HeartbeatService(
    PublisherGroup group,
    TopicTable<MarketSnapshot> markets,
    TopicTable<ModelDocument> models,
    TradeBook book,
    PairConditions conditions,
    PassBoard board,
    ServiceHealth health,
    KafkaCluster cluster,
    TopicWriter writer,
    PairGuard guard,
    LsvSettings settings,
    TimeProvider clock) : BackgroundService
{
    private readonly LatestWinsQueue<CurrencyPair> queue = new();

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Threads.Supervise(TickAsync(stoppingToken), queue.RunAsync("heartbeat", 1, guard.Around(Beat), stoppingToken));

    private async Task TickAsync(CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(settings.Book.HeartbeatSeconds), clock);
        HashSet<CurrencyPair> before = [];
        while (await timer.WaitForNextTickAsync(stopping))
        {
            // A pair that has just gone gets one more turn, for its tombstone.
            var pairs = markets.Entries.Select(entry => entry.Pair).Concat(book.Pairs).ToHashSet();
            foreach (var pair in pairs.Union(before))
                queue.Signal(pair);
            before = pairs;
        }
    }

    private void Beat(CurrencyPair pair)
    {
        if (!cluster.Has(Topics.Heartbeats) || group.Ownership.LeaseOf(pair) is not { } lease)
            return;
        var isKnown = markets.Find(pair.ToString()) is { IsTombstone: false } || !book.Of(pair).IsEmpty;
        var json = isKnown ? BookJson.Serialize(HeartbeatOf(pair)) : null;
        writer.WriteAsync(Topics.Heartbeats, pair.ToString(), json, null, lease.Lost).GetAwaiter().GetResult();
    }

    private Heartbeat HeartbeatOf(CurrencyPair pair) =>
        new()
        {
            Pair = pair,
            Time = clock.GetUtcNow(),
            IntervalSeconds = settings.Book.HeartbeatSeconds,
            State = conditions.Of(pair).Activity,
            LastSpotAt = conditions.LastSpotAt(pair),
            ModelSequence = models.Find(pair.ToString()) is { IsTombstone: false } model ? model.Sequence : null,
            MarkedModelSequence = board.Latest(pair)?.Model?.Sequence,
            Alarms = [.. health.Report().Alarms.Select(alarm => alarm.Message)],
        };
}
