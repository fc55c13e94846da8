using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Health;
using LsvStream.Messaging.Running;
using Microsoft.Extensions.Hosting;
using Prometheus;

namespace LsvStream.Messaging.State;

/// <summary>The latest value of every key of a compacted topic: restored from all partitions, then followed.</summary>
/// <remarks>
/// A process has one for each topic, whatever its roles. Subscribe in a constructor; handlers run on the reading
/// thread. The table of an optional topic that is absent is empty, and follows the topic once it appears.
/// </remarks>
internal sealed class TopicTable<T> : BackgroundService, ITopicTable
    where T : class
{
    private const long BytesPerMegabyte = 1 << 20;

    private readonly KafkaCluster cluster;
    private readonly LatestValues<T> values;
    private readonly TimeProvider clock;
    private readonly TableHealth health;
    private readonly RemovalLedger<T>? ledger;
    private readonly TaskCompletionSource<TopicReader> restored =
        new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TopicTable(
        Topic<T> topic, KafkaCluster cluster, LsvSettings settings, Readiness readiness, AlarmBoard alarms,
        IMetricFactory metrics, TimeProvider clock, RemovalLedger<T>? ledger = null)
    {
        Topic = topic;
        this.cluster = cluster;
        this.clock = clock;
        this.ledger = ledger;
        values = new(topic, settings.Service.MaxTopicMegabytes * BytesPerMegabyte);
        health = new(topic, cluster, alarms, metrics, clock);
        readiness.Require($"the restore of {cluster.NameOf(topic)}", () => IsRestored);
    }

    /// <summary>
    /// A key has a new value or a tombstone. The restore ends by raising it for each value that stands.
    /// </summary>
    public event Action<TopicEntry<T>>? Changed;

    /// <summary>
    /// As <see cref="Changed"/> and before it, but also for each version that the restore passes through.
    /// </summary>
    public event Action<TopicEntry<T>>? Applied;

    /// <summary>The restore has read a record, whether or not it stands. Partitions come in any order.</summary>
    public event Action<TopicEntry<T>>? Restoring;

    /// <summary>A record that is older than the one that stands has arrived, and was dropped.</summary>
    public event Action<TopicEntry<T>>? Dropped;

    /// <summary>A record could not be read, and changed nothing. It is raised during the restore too.</summary>
    public event Action<TopicRecord, Failure>? Refused;

    /// <summary>The topic has lost its records. No key is removed: see <see cref="TopicEntry{T}.IsLost"/>.</summary>
    public event Action? Replaced;

    /// <summary>A key's tombstone is not in every partition that holds a value of it.</summary>
    public event Action<TopicEntry<T>>? Stranded;

    public Topic<T> Topic { get; }

    /// <summary>
    /// Kafka's id of the topic, which is new when it is made again; null if the cluster does not tell.
    /// </summary>
    public string? TopicId => cluster.Layout.Of(Topic).Id;

    public Task Restored => restored.Task;

    public bool IsRestored => restored.Task.IsCompleted;

    public bool IsBlank { get; private set; } = true;

    /// <summary>The entry of every key that has a value.</summary>
    public IEnumerable<TopicEntry<T>> Entries => values.Entries.Where(entry => !entry.IsTombstone);

    /// <summary>As <see cref="Entries"/>, with the recent tombstones.</summary>
    public IEnumerable<TopicEntry<T>> EntriesAndTombstones => values.Entries;

    /// <summary>The key's entry, which is a tombstone for some minutes after the key is removed.</summary>
    public TopicEntry<T>? Find(string key) => values.Find(key);

    /// <summary>Tells of a value that this process is writing, which then need not be parsed when it is back.</summary>
    public void Expect(string key, long sequence, string writer, T value) =>
        values.Expect(key, sequence, writer, value);

    public async Task CatchUpAsync(CancellationToken cancellation)
    {
        var reader = await restored.Task.WaitAsync(cancellation);
        var ends = await reader.EndsAsync(cancellation);
        while (!reader.HasReached(ends))
            await Task.Delay(TopicReader.CatchUpInterval, cancellation);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Threads.Run($"read {Topic.Suffix}", () =>
    {
        cluster.Connected.Wait(stoppingToken);
        using var reader = new TopicReader(cluster, [Topic]);
        reader.Replaced += values.NoteLost;
        reader.Replaced += () => Replaced?.Invoke();
        if (ledger is not null)
            Stranded += tombstone => ledger.Keep(tombstone, stoppingToken);
        ledger?.Restore(stoppingToken);
        Restore(reader, stoppingToken);
        Follow(reader, stoppingToken);
    });

    private void Restore(TopicReader reader, CancellationToken stopping)
    {
        var ends = reader.EndsAsync(stopping).GetAwaiter().GetResult();
        while (!reader.HasReached(ends))
        {
            stopping.ThrowIfCancellationRequested();
            if (reader.Read(TopicReader.PollInterval) is { } record)
                Apply(record);
            reader.MarkRead();
        }
        values.IsLive = true;
        foreach (var entry in Entries)
            Changed?.Invoke(entry);
        foreach (var tombstone in values.Entries.Where(entry => entry.LeavesStrays))
            Stranded?.Invoke(tombstone);
        restored.SetResult(reader);
    }

    private void Follow(TopicReader reader, CancellationToken stopping)
    {
        var tidying = new Throttle(TimeSpan.FromSeconds(1), clock);
        while (!stopping.IsCancellationRequested)
        {
            if (reader.Read(TopicReader.PollInterval) is { } record && Apply(record) is { } applied)
                Announce(applied);
            if (!tidying.Admit())
                continue;
            values.Prune(clock.GetUtcNow());
            reader.MarkRead();
            health.Report(reader.Lag, values.LostCount);
        }
    }

    private void Announce(Placed<T> applied)
    {
        if (applied.Arrival is Arrival.Duplicate or Arrival.NoRoom)
            return;
        (applied.Arrival == Arrival.Stands ? Changed : Dropped)?.Invoke(applied.Entry);
        if (Find(applied.Entry.Key) is { LeavesStrays: true } tombstone)
            Stranded?.Invoke(tombstone);
    }

    private Placed<T>? Apply(TopicRecord record)
    {
        IsBlank = false;
        if (!values.IsLive && ledger?.HasRemoved(record) == true)
            return null;
        var applied = values.Apply(record);
        if (!applied.IsSuccess)
        {
            health.NoteSkipped(record, applied.Failure);
            Refused?.Invoke(record, applied.Failure);
            return null;
        }
        if (!values.IsLive)
            Restoring?.Invoke(applied.Value.Entry);
        if (applied.Value.Arrival == Arrival.NoRoom)
            health.NoteFull();
        else if (applied.Value.Arrival == Arrival.Stands)
            Applied?.Invoke(applied.Value.Entry);
        return applied.Value;
    }
}
