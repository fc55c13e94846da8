using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Running;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Prometheus;

namespace LsvStream.Messaging.State;

/// <summary>The latest value of every key of a compacted topic: restored from all its partitions, then followed.</summary>
/// <remarks>A process has one for each topic, whatever its roles. Subscribe in a constructor; handlers run on the reading thread.</remarks>
internal sealed partial class TopicTable<T> : BackgroundService, ITopicTable
    where T : class
{
    private readonly KafkaCluster cluster;
    private readonly LatestValues<T> values;
    private readonly TimeProvider clock;
    private readonly Gauge.Child lag;
    private readonly Throttle skips;
    private readonly TaskCompletionSource<TopicReader> restored = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TopicTable(
        Topic<T> topic, KafkaCluster cluster, LsvSettings settings, Readiness readiness, IMetricFactory metrics, TimeProvider clock)
    {
        (Topic, this.cluster, this.clock) = (topic, cluster, clock);
        values = new(topic, (long)settings.Service.MaxTopicMegabytes << 20);
        skips = new(TimeSpan.FromSeconds(1), clock);
        lag = LagGauge.For(topic.Suffix, metrics);
        readiness.Require($"the restore of {cluster.NameOf(topic)}", () => IsRestored);
    }

    /// <summary>A key has a new value or a tombstone. At the end of the restore it is raised once for each value that stands.</summary>
    public event Action<TopicEntry<T>>? Changed;

    /// <summary>A record that is older than the one that stands has arrived, and was dropped.</summary>
    public event Action<TopicEntry<T>>? Dropped;

    public Topic<T> Topic { get; }

    public bool IsRestored => restored.Task.IsCompleted;

    /// <summary>The entry of every key that has a value.</summary>
    public IEnumerable<TopicEntry<T>> Entries => values.Entries.Where(entry => !entry.IsTombstone);

    /// <summary>As <see cref="Entries"/>, with the recent tombstones.</summary>
    public IEnumerable<TopicEntry<T>> EntriesAndTombstones => values.Entries;

    /// <summary>The key's entry, which is a tombstone for some minutes after the key is removed.</summary>
    public TopicEntry<T>? Find(string key) => values.Find(key);

    /// <summary>Tells of a value that this process is writing, which then need not be parsed when it comes back.</summary>
    public void Expect(string key, long sequence, string writer, T value) => values.Expect(key, sequence, writer, value);

    public async Task CatchUpAsync(CancellationToken cancellation)
    {
        var reader = await restored.Task.WaitAsync(cancellation);
        var ends = await reader.EndsAsync(cancellation);
        while (!reader.HasReached(ends))
            await Task.Delay(5, cancellation);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Threads.Run($"read {Topic.Suffix}", () =>
    {
        cluster.Connected.Wait(stoppingToken);
        using var reader = new TopicReader(cluster, [Topic]);
        Restore(reader, reader.EndsAsync(stoppingToken).GetAwaiter().GetResult(), stoppingToken);
        Follow(reader, stoppingToken);
    });

    private void Restore(TopicReader reader, List<TopicPartitionOffset> ends, CancellationToken stopping)
    {
        while (!reader.HasReached(ends))
        {
            stopping.ThrowIfCancellationRequested();
            if (reader.Read(TopicReader.PollInterval) is { } record)
                Apply(record);
            reader.MarkRead();
        }
        foreach (var entry in Entries)
            Changed?.Invoke(entry);
        restored.SetResult(reader);
    }

    private void Follow(TopicReader reader, CancellationToken stopping)
    {
        var tidying = new Throttle(TimeSpan.FromSeconds(1), clock);
        while (!stopping.IsCancellationRequested)
        {
            if (reader.Read(TopicReader.PollInterval) is { } record && Apply(record) is var (entry, arrival)
                && arrival != Arrival.Duplicate)
                (arrival == Arrival.Stands ? Changed : Dropped)?.Invoke(entry);
            if (!tidying.Admit())
                continue;
            values.Prune(clock.GetUtcNow());
            reader.MarkRead();
            lag.Set(reader.Lag);
        }
    }

    private (TopicEntry<T>, Arrival)? Apply(TopicRecord record)
    {
        var applied = values.Apply(record);
        if (applied.IsSuccess)
            return applied.Value;
        if (skips.Admit())
            LogSkipped(cluster.Logger, record.Topic, record.Partition, record.Offset, UserText.Quote(applied.Failure.Message, 300));
        return null;
    }

    [LoggerMessage(LogLevel.Warning, "Skipped {Topic}[{Partition}] offset {Offset}: {Reason}")]
    private static partial void LogSkipped(ILogger logger, string topic, int partition, long offset, string reason);
}
