using LsvStream.Messaging.Client;
using LsvStream.Messaging.Health;
using LsvStream.Messaging.Running;
using LsvStream.Messaging.State;

namespace LsvStream.Messaging.Ownership;

/// <summary>
/// Makes a role's consumer group and its writers. Call it in the constructor, then run what it gives.
/// </summary>
internal sealed class Groups(
    KafkaCluster cluster, BrokerWatch watch, TopicWriter writer, Readiness readiness, TimeProvider clock)
{
    /// <summary>A group that shares the pairs out by the partitions of <paramref name="topic"/>.</summary>
    public PairOwnership SharePairs(string group, Topic topic, params IReadOnlyList<ITopicTable> tables) =>
        Join(group, [topic], () => cluster.PartitionCount(topic), tables);

    /// <summary>A group of which one instance reads all of <paramref name="topics"/> and owns every pair.</summary>
    public SoleReader ElectReader(
        string group, IReadOnlyList<Topic> topics, params IReadOnlyList<ITopicTable> tables) =>
        new(cluster, topics, Join(group, topics, () => 1, tables));

    /// <summary>The owner's writer of a sequenced topic, whose table must be one that the group was given.</summary>
    public OwnedTopic<T> Writer<T>(PairOwnership ownership, TopicTable<T> table)
        where T : class
    {
        cluster.Traffic.ExpectWrites(table.Topic);
        var sweeper = new StraySweeper<T>(table, ownership, writer);
        table.Stranded += sweeper.Sweep;
        ownership.Gained += sweeper.SweepAll;
        return new(table, ownership, writer, cluster, clock);
    }

    private PairOwnership Join(
        string group, IReadOnlyList<Topic> topics, Func<int> slots, IReadOnlyList<ITopicTable> tables)
    {
        var member = new GroupMember(cluster, group, topics, clock);
        var ownership = new PairOwnership(cluster, group, member, slots, new(tables, watch, readiness));
        readiness.Require($"group {group}", () => ownership.IsReady);
        return ownership;
    }
}
