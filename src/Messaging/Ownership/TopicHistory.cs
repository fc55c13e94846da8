using Confluent.Kafka;
using LsvStream.Messaging.Client;

namespace LsvStream.Messaging.Ownership;

/// <summary>The records of some topics that lie before <paramref name="ends"/>.</summary>
internal sealed class TopicHistory(KafkaCluster cluster, IReadOnlyList<Topic> topics, TopicEnds ends)
{
    /// <summary>Reads them all, on the caller's thread.</summary>
    public IEnumerable<TopicRecord> Read(CancellationToken cancellation)
    {
        var limits = ends.Offsets.ToDictionary(end => end.TopicPartition, end => end.Offset.Value);
        using var reader = new TopicReader(cluster, topics);
        while (!reader.HasReached(ends))
        {
            cancellation.ThrowIfCancellationRequested();
            if (reader.Read(TopicReader.PollInterval) is { } record
                && record.Offset < limits.GetValueOrDefault(new TopicPartition(record.Topic, record.Partition)))
                yield return record;
            reader.MarkRead();
        }
    }
}
