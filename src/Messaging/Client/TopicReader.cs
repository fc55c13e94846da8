using System.Collections.Concurrent;
using System.Text;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;

namespace LsvStream.Messaging.Client;

/// <summary>Reads every partition of some topics, outside any consumer group. One thread reads; any may ask how far it is.</summary>
internal sealed partial class TopicReader : IDisposable
{
    /// <summary>How long a loop waits for a record before it looks for a request to stop.</summary>
    public static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    private readonly KafkaCluster cluster;
    private readonly IReadOnlyList<Topic> topics;
    private readonly IConsumer<Payload, Payload> consumer;
    private readonly ConcurrentDictionary<TopicPartition, long> positions = [];
    private ConsumeResult<Payload, Payload>? handedOut;
    private int partitionCount;
    private ErrorCode lastError;

    /// <param name="cluster">A cluster that has connected.</param>
    /// <param name="topics">The topics.</param>
    /// <param name="start">Where to start; a partition that is not named starts at its beginning.</param>
    public TopicReader(KafkaCluster cluster, IReadOnlyList<Topic> topics, IEnumerable<TopicPartitionOffset>? start = null)
    {
        (this.cluster, this.topics) = (cluster, topics);
        consumer = cluster.NewConsumer("reader");
        AssignNewPartitions([.. start ?? []]);
    }

    /// <summary>The offset to read next in each partition that has been read from. It passes a record on the next read.</summary>
    public IEnumerable<TopicPartitionOffset> Positions =>
        from position in positions where position.Value >= 0 select new TopicPartitionOffset(position.Key, position.Value);

    /// <summary>How many records are known to be waiting.</summary>
    public long Lag => Positions.Sum(at => Math.Max(0, Watermarks(at.TopicPartition).High - at.Offset));

    /// <summary>Where the partition began and ended at the last fetch.</summary>
    public WatermarkOffsets Watermarks(TopicPartition partition) => consumer.GetWatermarkOffsets(partition);

    /// <summary>The next record; null when none came in time, or a partition's end was reached.</summary>
    public TopicRecord? Read(TimeSpan wait)
    {
        MarkRead();
        if (CountPartitions() != partitionCount)
            AssignNewPartitions([]);
        try
        {
            var result = consumer.Consume(wait);
            while (result is { IsPartitionEOF: true })
            {
                // The end may lie past the last record, after compaction or a transaction's marker.
                positions[result.TopicPartition] = result.Offset;
                result = consumer.Consume(TimeSpan.Zero);
            }
            if (result is null)
                return null;
            NoteEviction(handedOut = result);
            return ToRecord(result);
        }
        catch (ConsumeException error) when (!error.Error.IsFatal)
        {
            if (error.Error.Code != lastError)
                LogReadError(cluster.Logger, error.ConsumerRecord?.Topic, error.Message);
            lastError = error.Error.Code;
            return null;
        }
    }

    /// <summary>Moves the position past the record last read.</summary>
    public void MarkRead()
    {
        if (handedOut is not null)
            positions[handedOut.TopicPartition] = handedOut.Offset + 1;
        handedOut = null;
    }

    /// <summary>Where each partition ends now.</summary>
    public Task<List<TopicPartitionOffset>> EndsAsync(CancellationToken cancellation) =>
        TopicEnds.FindAsync(cluster, topics, cancellation);

    /// <summary>Whether every record before <paramref name="ends"/> has been read. An empty partition has nothing to wait for.</summary>
    public bool HasReached(IEnumerable<TopicPartitionOffset> ends) =>
        ends.All(end => end.Offset <= 0 || positions.GetValueOrDefault(end.TopicPartition, -1) >= end.Offset);

    public void Dispose() => consumer.Dispose();

    private static TopicRecord ToRecord(ConsumeResult<Payload, Payload> result) => new(
        result.Topic, result.Partition, result.Offset, UnixTime.FromMilliseconds(result.Message.Timestamp.UnixTimestampMs),
        result.Message.Key.Bytes is { } key ? Encoding.UTF8.GetString(key) : null,
        result.Message.Value.Bytes, result.Message.Value.Size, result.Message.Headers);

    /// <summary>Kafka's client reports an offset that has expired, but the embedded broker just serves the next one.</summary>
    private void NoteEviction(ConsumeResult<Payload, Payload> result)
    {
        if (cluster.IsEmbedded && !topics[0].IsCompacted && positions[result.TopicPartition] is >= 0 and var expected
            && result.Offset > expected)
            LogEvicted(cluster.Logger, result.Offset - expected, result.Topic);
    }

    private int CountPartitions()
    {
        var count = 0;
        for (var i = 0; i < topics.Count; i++)
            count += cluster.PartitionCount(topics[i]);
        return count;
    }

    private void AssignNewPartitions(List<TopicPartitionOffset> start)
    {
        partitionCount = CountPartitions();
        List<TopicPartitionOffset> added =
        [
            .. from partition in topics.SelectMany(cluster.PartitionsOf)
               where positions.TryAdd(partition, -1)
               select start.Find(at => at.TopicPartition == partition && !at.Offset.IsSpecial)
                   ?? new(partition, Offset.Beginning),
        ];
        consumer.IncrementalAssign(added);
    }

    [LoggerMessage(LogLevel.Warning, "The embedded broker dropped {Count} messages of {Topic} before they were read")]
    private static partial void LogEvicted(ILogger logger, long count, string topic);

    [LoggerMessage(LogLevel.Warning, "Could not read {Topic}: {Cause}")]
    private static partial void LogReadError(ILogger logger, string? topic, string cause);
}
