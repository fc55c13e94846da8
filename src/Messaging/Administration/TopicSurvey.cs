using Confluent.Kafka;
using Confluent.Kafka.Admin;
using LsvStream.Messaging.Client;

namespace LsvStream.Messaging.Administration;

/// <summary>Asks the cluster about topics, only in ways that cannot create one.</summary>
internal sealed class TopicSurvey(KafkaCluster cluster)
{
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    // Short, since a hung controller never answers and any other broker can be asked instead.
    private static readonly TimeSpan ControllerTimeout = TimeSpan.FromSeconds(2);

    /// <summary>Those of the topics that exist and may be described.</summary>
    /// <exception cref="KafkaException">The cluster did not answer.</exception>
    public async Task<Dictionary<Topic, TopicFacts>> FindAsync(IReadOnlyList<Topic> topics)
    {
        var found = await DescribeAsync(topics) ?? await ListAsync();
        return topics.Where(topic => found.ContainsKey(cluster.NameOf(topic)))
            .ToDictionary(topic => topic, topic => found[cluster.NameOf(topic)]);
    }

    /// <summary>Kafka lists only the brokers that are up, but one that is down still holds its replicas.</summary>
    public async Task<int> CountBrokersAsync()
    {
        var metadata = await ReadMetadataAsync(Timeout);
        var holders = metadata.Topics.SelectMany(topic => topic.Partitions).SelectMany(partition => partition.Replicas);
        return metadata.Brokers.Select(broker => broker.BrokerId).Union(holders).Count();
    }

    /// <summary>
    /// Of all topics, because asking for a missing one by name may create it with the wrong settings.
    /// </summary>
    public Task<Metadata> ReadMetadataAsync(TimeSpan timeout) => Task.Run(() => cluster.Admin.GetMetadata(timeout));

    /// <summary>The settings of each topic for which the cluster gives them.</summary>
    /// <exception cref="KafkaException">The cluster did not answer.</exception>
    public async Task<Dictionary<string, Dictionary<string, string>>> ReadSettingsAsync(List<string> names)
    {
        if (names.Count == 0)
            return [];
        var resources = names.Select(name => new ConfigResource { Type = ResourceType.Topic, Name = name });
        try
        {
            var results = await cluster.Admin.DescribeConfigsAsync(resources, new() { RequestTimeout = Timeout });
            return results.ToDictionary(result => result.ConfigResource.Name, result => ValuesOf(result.Entries));
        }
        catch (DescribeConfigsException partly)
        {
            return partly.Results.Where(result => !result.Error.IsError)
                .ToDictionary(result => result.ConfigResource.Name, result => ValuesOf(result.Entries));
        }
        catch (KafkaException error) when (error.Error.Code == ErrorCode.Local_UnsupportedFeature)
        {
            return [];
        }
    }

    private static Dictionary<string, string> ValuesOf(Dictionary<string, ConfigEntryResult> entries) =>
        entries.Values.Where(entry => entry.Value is not null).ToDictionary(entry => entry.Name, entry => entry.Value);

    /// <summary>Kafka before 2.8 has no ids, and the client then gives zero.</summary>
    private static string? IdOf(TopicDescription topic) =>
        topic.TopicId is { } id && (id.MostSignificantBits != 0 || id.LeastSignificantBits != 0) ? $"{id}" : null;

    private static bool IsAbsence(Error error) =>
        error.Code is ErrorCode.UnknownTopicOrPart or ErrorCode.TopicAuthorizationFailed;

    /// <summary>Null unless every topic was described or is plainly absent.</summary>
    private async Task<Dictionary<string, TopicFacts>?> DescribeAsync(IReadOnlyList<Topic> topics)
    {
        List<TopicDescription> descriptions;
        try
        {
            var names = TopicCollection.OfTopicNames(topics.Select(cluster.NameOf));
            var result = await cluster.Connection.Describer.DescribeAsync(names, ControllerTimeout);
            descriptions = result.TopicDescriptions;
        }
        catch (DescribeTopicsException partly)
        {
            descriptions = partly.Results.TopicDescriptions;
        }
        catch (KafkaException)
        {
            return null;
        }
        var present = descriptions.FindAll(topic => !IsAbsence(topic.Error));
        if (descriptions.Count != topics.Count || present.Exists(topic => topic.Partitions is not { Count: > 0 }))
            return null;
        return present.ToDictionary(topic => topic.Name, topic => new TopicFacts(
            topic.Partitions.Count,
            topic.Partitions.Min(partition => partition.Replicas.Count),
            IdOf(topic)));
    }

    /// <summary>Any broker answers this, but it has no ids.</summary>
    private async Task<Dictionary<string, TopicFacts>> ListAsync()
    {
        var listed = (await ReadMetadataAsync(Timeout)).Topics;
        return listed.Where(topic => topic.Partitions.Count > 0).ToDictionary(
            topic => topic.Topic,
            topic => new TopicFacts(topic.Partitions.Count, topic.Partitions.Min(each => each.Replicas.Length), null));
    }
}
