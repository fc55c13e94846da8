using Confluent.Kafka;
using LsvStream.EmbeddedBroker.Storage;

namespace LsvStream.EmbeddedBroker;

/// <summary>A partition that a request may use, or else the error to answer with.</summary>
internal readonly record struct PartitionAccess(ErrorCode Error, StoredTopic? Topic = null, PartitionLog? Log = null);

/// <summary>What the brokers share. There is one copy of each log, so a replica is never behind.</summary>
internal sealed class Cluster(BrokerSetup setup, IReadOnlyList<BrokerNode> nodes)
{
    public BrokerSetup Setup => setup;

    public TopicStore Topics { get; } = new(nodes.Count);

    public BrokerFaults Faults { get; } = new();

    public ProduceSignal Writes { get; } = new();

    public List<BrokerNode> LiveNodes => [.. nodes.Where(node => !node.IsDown)];

    public List<int> InSyncReplicas(PartitionLog log) => [.. log.Replicas.Where(IsLive)];

    /// <summary>Gives each partition whose leader is down to a replica that is up, if it has one.</summary>
    public void ElectLeaders()
    {
        foreach (var log in Topics.All.SelectMany(topic => topic.Partitions).Where(log => !IsLive(log.Leader)))
        {
            if (InSyncReplicas(log) is [var successor, ..])
                log.MoveLeader(successor);
        }
    }

    public BrokerNode Node(int broker) => nodes[broker - 1];

    public bool IsLive(int broker) => !Node(broker).IsDown;

    public PartitionAccess Access(int broker, string name, int partition, TopicRights right)
    {
        if (Faults.Denies(name, right))
            return new(ErrorCode.TopicAuthorizationFailed);
        if (Topics.Find(name) is not { } topic || topic.Partitions.ElementAtOrDefault(partition) is not { } log)
            return new(ErrorCode.UnknownTopicOrPart);
        return log.Leader == broker ? new(ErrorCode.NoError, topic, log) : new(ErrorCode.NotLeaderForPartition);
    }
}
