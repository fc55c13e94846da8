using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace LsvStream.Messaging.Client;

/// <summary>Where the partitions of some topics end, short of any open transaction.</summary>
/// <param name="Offsets">Of the partitions whose leaders answered.</param>
/// <param name="Lives">Each topic's <see cref="TopicShape.Life"/> when it was asked about, by its full name.</param>
/// <param name="Unanswered">Why a topic's ends are not all known, by its full name.</param>
internal sealed record TopicEnds(
    IReadOnlyList<TopicPartitionOffset> Offsets,
    IReadOnlyDictionary<string, int> Lives,
    IReadOnlyDictionary<string, string> Unanswered)
{
    private static readonly ListOffsetsOptions Options = new()
    {
        RequestTimeout = TimeSpan.FromSeconds(3),
        IsolationLevel = IsolationLevel.ReadCommitted,
    };

    /// <summary>Asks until every partition has answered. An optional topic that is absent has none.</summary>
    public static async Task<TopicEnds> FindAsync(
        KafkaCluster cluster, IReadOnlyList<Topic> topics, CancellationToken cancellation)
    {
        return await BrokerRetry.For("find the end of a topic", cluster.Logger).ExecuteAsync(AskAllAsync, cancellation);

        async ValueTask<TopicEnds> AskAllAsync(CancellationToken token)
        {
            var ends = await AskAsync(cluster, topics).WaitAsync(token);
            if (ends.Unanswered.Count == 0)
                return ends;
            var (topic, cause) = ends.Unanswered.First();
            throw new KafkaException(new Error(ErrorCode.Local_TimedOut, $"{topic}: {cause}"));
        }
    }

    /// <summary>Asks once. A hung leader's partitions come back with a negative offset and no error.</summary>
    public static async Task<TopicEnds> AskAsync(KafkaCluster cluster, IReadOnlyList<Topic> topics)
    {
        var lives = topics.ToDictionary(cluster.NameOf, topic => cluster.Layout.Of(topic).Life);
        var unanswered = topics
            .Where(topic => !topic.IsOptional && !cluster.Has(topic))
            .ToDictionary(cluster.NameOf, _ => "it does not exist");
        var asked = topics.Where(cluster.Has).SelectMany(cluster.PartitionsOf).ToList();
        var answers = (await ListAsync(cluster.Admin, asked)).ToLookup(answer => answer.TopicPartition);
        List<TopicPartitionOffset> offsets = [];
        foreach (var partition in asked)
        {
            var answer = answers[partition].FirstOrDefault();
            if (answer is { Error.IsError: true })
                unanswered[partition.Topic] = answer.Error.Reason;
            else if (answer is { Offset.Value: >= 0 })
                offsets.Add(answer.TopicPartitionOffset);
            else
                unanswered[partition.Topic] = $"the leader of partition {partition.Partition.Value} does not answer";
        }
        return new(offsets, lives, unanswered);
    }

    private static async Task<IEnumerable<TopicPartitionOffsetError>> ListAsync(
        IAdminClient admin, List<TopicPartition> partitions)
    {
        if (partitions.Count == 0)
            return [];
        var latest = partitions.Select(partition =>
            new TopicPartitionOffsetSpec { TopicPartition = partition, OffsetSpec = OffsetSpec.Latest() });
        try
        {
            var result = await admin.ListOffsetsAsync(latest, Options);
            return result.ResultInfos.Select(info => info.TopicPartitionOffsetError);
        }
        catch (ListOffsetsException partly)
        {
            return partly.Result.ResultInfos.Select(info => info.TopicPartitionOffsetError);
        }
        catch (KafkaException failure)
        {
            return partitions.Select(
                partition => new TopicPartitionOffsetError(partition, Offset.Unset, failure.Error));
        }
    }
}
