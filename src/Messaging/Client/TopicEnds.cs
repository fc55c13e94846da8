using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace LsvStream.Messaging.Client;

internal static class TopicEnds
{
    /// <summary>Where each partition ends now, short of any open transaction. Retries until the broker answers.</summary>
    public static async Task<List<TopicPartitionOffset>> FindAsync(
        KafkaCluster cluster, IReadOnlyList<Topic> topics, CancellationToken cancellation)
    {
        var latest = topics.SelectMany(cluster.PartitionsOf)
            .Select(partition => new TopicPartitionOffsetSpec { TopicPartition = partition, OffsetSpec = OffsetSpec.Latest() });
        var options = new ListOffsetsOptions
        {
            RequestTimeout = TimeSpan.FromSeconds(3),
            IsolationLevel = IsolationLevel.ReadCommitted
        };
        var result = await BrokerRetry.For("find the end of a topic", cluster.Logger).ExecuteAsync(
            async token => await cluster.Admin.ListOffsetsAsync(latest, options).WaitAsync(token), cancellation);
        return result.ResultInfos.ConvertAll(info => info.TopicPartitionOffsetError.TopicPartitionOffset);
    }
}
