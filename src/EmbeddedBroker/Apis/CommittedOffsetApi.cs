using System.Collections.Concurrent;
using Confluent.Kafka;
using LsvStream.EmbeddedBroker.Groups;
using LsvStream.EmbeddedBroker.Protocol;

namespace LsvStream.EmbeddedBroker.Apis;

/// <summary>Stores and serves the offsets of groups. As in Kafka, they go when their topic is deleted.</summary>
internal sealed class CommittedOffsetApi(Cluster cluster, GroupCoordinator groups)
{
    private static readonly Committed Nothing = new(Offset: -1, LeaderEpoch: -1, Note: "");

    private readonly ConcurrentDictionary<(string Group, Share Share), Committed> offsets = [];

    public void Commit(Exchange exchange)
    {
        var (_, version, request, response, _) = exchange;
        var group = request.Text();
        var generation = request.Int32();
        var memberId = request.Text();
        // The id of a static member, and how long to keep the offsets.
        exchange.SkipTextFrom(7);
        request.Skip(version <= 4 ? sizeof(long) : 0);
        var commits = request.ByTopic(() => (
            Partition: request.Int32(),
            Value: new Committed(request.Int64(), version >= 6 ? request.Int32() : -1, request.Text())));
        var refusal = cluster.Faults.Take(ApiKey.OffsetCommit) ?? groups.CheckCommit(group, memberId, generation);

        exchange.ThrottleFrom(3);
        response.ByTopic(commits, (topic, commit) =>
        {
            response.Int32(commit.Partition);
            response.Error(refusal == ErrorCode.NoError
                ? Store(group, topic, commit.Partition, commit.Value)
                : refusal);
        });
    }

    public void Fetch(Exchange exchange)
    {
        var (_, version, request, response, _) = exchange;
        exchange.ThrottleFrom(3);
        if (version < 8)
        {
            WriteGroup(exchange, ReadQuestion(exchange));
            return;
        }
        response.Structs(request.Structs(() => ReadQuestion(exchange)), question =>
        {
            response.Text(question.Group);
            WriteGroup(exchange, question);
        });
    }

    private Question ReadQuestion(Exchange exchange)
    {
        var request = exchange.Request;
        var group = request.Text();
        // The member's id and epoch.
        exchange.SkipTextFrom(9);
        exchange.SkipFrom(9, sizeof(int));
        var topics = request.NullableStructs(() =>
            new TopicItems<int>(request.Text(), request.Values(request.Int32) ?? []));
        return new(group, topics ?? AllCommittedBy(group));
    }

    private List<TopicItems<int>> AllCommittedBy(string groupId) =>
    [
        .. from topic in cluster.Topics.All
           let partitions = Enumerable.Range(0, topic.Partitions.Length)
               .Where(partition => offsets.ContainsKey((groupId, new(topic.Id, partition))))
           where partitions.Any()
           select new TopicItems<int>(topic.Name, [.. partitions]),
    ];

    private void WriteGroup(Exchange exchange, Question question)
    {
        var response = exchange.Response;
        response.ByTopic(question.Topics, (topic, partition) =>
        {
            var share = new Share(cluster.Topics.Find(topic)?.Id ?? Guid.Empty, partition);
            var committed = offsets.GetValueOrDefault((question.Group, share), Nothing);
            response.Int32(partition);
            response.Int64(committed.Offset);
            if (exchange.Version >= 5)
                response.Int32(committed.LeaderEpoch);
            response.Text(committed.Note);
            response.Error(ErrorCode.NoError);
        });
        if (exchange.Version >= 2)
            response.Error(ErrorCode.NoError);
    }

    private ErrorCode Store(string group, string name, int partition, Committed committed)
    {
        if (cluster.Faults.Denies(name, TopicRights.Read))
            return ErrorCode.TopicAuthorizationFailed;
        if (cluster.Topics.Find(name) is not { } topic || partition < 0 || partition >= topic.Partitions.Length)
            return ErrorCode.UnknownTopicOrPart;
        offsets[(group, new(topic.Id, partition))] = committed;
        return ErrorCode.NoError;
    }

    private sealed record Committed(long Offset, int LeaderEpoch, string Note);

    private sealed record Question(string Group, List<TopicItems<int>> Topics);
}
