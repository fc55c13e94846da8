using System.Collections.Concurrent;
using Confluent.Kafka;

namespace LsvStream.EmbeddedBroker.Groups;

/// <summary>The consumer groups, of both protocols. Members of one group must all use the same.</summary>
internal sealed class GroupCoordinator(Cluster cluster)
{
    private readonly ConcurrentDictionary<string, ClassicGroup> classic = [];
    private readonly ConcurrentDictionary<string, ConsumerGroup> consumer = [];

    public ClassicGroup Classic(string id) => classic.GetOrAdd(id, _ => new());

    public ConsumerGroup Consumer(string id) =>
        consumer.GetOrAdd(id, _ => new(cluster.Topics, cluster.Setup.ConsumerSession));

    /// <summary>Only a present member may store a group's offsets, or anyone while the group is empty.</summary>
    public ErrorCode CheckCommit(string group, string memberId, int generation) =>
        Consumer(group).CheckCommit(memberId, generation) ?? Classic(group).CheckCommit(memberId, generation);
}
