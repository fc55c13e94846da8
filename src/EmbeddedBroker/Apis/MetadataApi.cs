using Confluent.Kafka;
using LsvStream.EmbeddedBroker.Protocol;
using LsvStream.EmbeddedBroker.Storage;

namespace LsvStream.EmbeddedBroker.Apis;

/// <summary>
/// Says which brokers and topics there are. Like Kafka, it may make a topic that is asked for by name.
/// </summary>
internal sealed class MetadataApi(Cluster cluster)
{
    // Kafka's UNKNOWN_TOPIC_ID, which the client library does not name.
    private const ErrorCode UnknownTopicId = (ErrorCode)100;

    // Says that the client's rights are not being told.
    private const int RightsOmitted = int.MinValue;

    public void Answer(Exchange exchange)
    {
        var (_, version, request, response, _) = exchange;
        var asked = request.NullableStructs(() =>
            new Question(version >= 10 ? request.Uuid() : Guid.Empty, request.NullableText()));
        var mayCreate = (version < 4 || request.Bool()) && cluster.Setup.AutoCreatesTopics;
        var nodes = cluster.LiveNodes;

        exchange.ThrottleFrom(3);
        response.Structs(nodes, node =>
        {
            response.Int32(node.Id);
            response.Text(BrokerNode.Host);
            response.Int32(node.Port);
            // The rack.
            response.Text(null);
        });
        if (version >= 2)
            response.Text(cluster.Setup.ClusterId);
        // The controller.
        response.Int32(nodes.FirstOrDefault()?.Id ?? -1);
        var findings = asked?.ConvertAll(question => Find(question, mayCreate)) ?? AllDescribable();
        response.Structs(findings, finding => WriteTopic(exchange, finding));
        if (version is >= 8 and <= 10)
            response.Int32(RightsOmitted);
    }

    private List<Finding> AllDescribable() =>
    [
        .. from topic in cluster.Topics.All
           where !cluster.Faults.Denies(topic.Name, TopicRights.Describe)
           select Finding.Of(topic),
    ];

    private Finding Find(Question question, bool mayCreate)
    {
        if (string.IsNullOrEmpty(question.Name))
        {
            var named = cluster.Topics.All.FirstOrDefault(topic => topic.Id == question.Id);
            return named is null ? new(UnknownTopicId, question, []) : Finding.Of(named);
        }
        if (cluster.Faults.Denies(question.Name, TopicRights.Describe))
            return new(ErrorCode.TopicAuthorizationFailed, question, []);
        if (cluster.Topics.Find(question.Name) is { } found)
            return Finding.Of(found);
        // The first answer is still that there is no such topic.
        if (mayCreate && !cluster.Faults.Denies(question.Name, TopicRights.Create))
            cluster.Topics.Create(question.Name);
        return new(ErrorCode.UnknownTopicOrPart, question, []);
    }

    private void WriteTopic(Exchange exchange, Finding finding)
    {
        var response = exchange.Response;
        response.Error(finding.Error);
        response.Text(finding.Topic.Name);
        if (exchange.Version >= 10)
            response.Uuid(finding.Topic.Id);
        // Whether it is one of Kafka's own.
        response.Bool(false);
        response.Structs([.. finding.Logs.Index()], log => WritePartition(exchange, log.Index, log.Item));
        if (exchange.Version >= 8)
            response.Int32(RightsOmitted);
    }

    private void WritePartition(Exchange exchange, int partition, PartitionLog log)
    {
        var response = exchange.Response;
        var inSync = cluster.InSyncReplicas(log);
        var hasLeader = cluster.IsLive(log.Leader);
        response.Error(hasLeader ? ErrorCode.NoError : ErrorCode.LeaderNotAvailable);
        response.Int32(partition);
        response.Int32(hasLeader ? log.Leader : -1);
        if (exchange.Version >= 7)
            response.Int32(log.LeaderEpoch);
        response.Int32s(log.Replicas);
        response.Int32s(inSync);
        if (exchange.Version >= 5)
            response.Int32s([.. log.Replicas.Except(inSync)]);
    }

    /// <summary>A topic, by name or by id.</summary>
    private sealed record Question(Guid Id, string? Name);

    private sealed record Finding(ErrorCode Error, Question Topic, IReadOnlyList<PartitionLog> Logs)
    {
        public static Finding Of(StoredTopic topic) =>
            new(ErrorCode.NoError, new(topic.Id, topic.Name), topic.Partitions);
    }
}
