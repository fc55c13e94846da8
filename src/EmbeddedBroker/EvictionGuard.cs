using Confluent.Kafka;
using LsvStream.Messaging;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Running;
using Microsoft.Extensions.Hosting;

namespace LsvStream.EmbeddedBroker;

/// <summary>
/// Stands in for compaction on the embedded broker, which drops a partition's oldest records past 5 MiB. A key's latest value
/// is appended again when it nears the old end, so a busy pair cannot evict a quiet one.
/// </summary>
internal sealed class EvictionGuard(KafkaCluster cluster, TimeProvider clock) : BackgroundService
{
    // Only values with a sequence number can be copied safely: readers drop a copy that loses a race with a newer value.
    private static readonly Topic[] Guarded = [Topics.Markets, Topics.Currencies, Topics.Models, Topics.Status, Topics.Marks];

    private readonly Dictionary<TopicPartition, Dictionary<string, (long Sequence, TopicRecord Record)>> latest = [];
    private readonly HashSet<TopicPartition> grown = [];

    /// <summary>How many records it has read. It can only rescue what it has seen.</summary>
    public long Seen { get; private set; }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Threads.Run("eviction guard", () =>
    {
        cluster.Connected.Wait(stoppingToken);
        using var reader = new TopicReader(cluster, Guarded);
        var sweeping = new Throttle(TopicReader.PollInterval, clock);
        while (!stoppingToken.IsCancellationRequested)
        {
            if (reader.Read(TopicReader.PollInterval) is { Key: { } key } record)
                Remember(key, record);
            if (!sweeping.Admit())
                continue;
            foreach (var partition in grown)
                Rescue(partition, reader.Watermarks(partition));
            grown.Clear();
        }
    });

    private void Remember(string key, TopicRecord record)
    {
        Seen++;
        var partition = new TopicPartition(record.Topic, record.Partition);
        var values = latest.TryGetValue(partition, out var known) ? known : latest[partition] = [];
        var held = values.GetValueOrDefault(key).Sequence;
        var sequence = record.Headers.Number(RecordHeaders.Sequence);
        if (record.Value is null || sequence is null)
            values.Remove(key);
        else if (sequence >= held)
            values[key] = (sequence.Value, record);
        // Our own copies do not count, or values that cannot all fit would be copied round for ever.
        if (sequence != held)
            grown.Add(partition);
    }

    private void Rescue(TopicPartition partition, WatermarkOffsets log)
    {
        if (log.Low <= 0)
            return;
        var values = latest[partition];
        var oldestQuarter = log.Low + (log.High - log.Low) / 4;
        foreach (var (key, (sequence, record)) in values.Where(held => held.Value.Record.Offset < oldestQuarter).ToList())
        {
            cluster.Producer.Produce(
                partition, new()
                {
                    Key = key,
                    Value = record.Value,
                    Headers = record.Headers,
                    Timestamp = new(record.Timestamp),
                });
            values[key] = (sequence, record with { Offset = log.High });
        }
    }
}
