using Confluent.Kafka;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Running;

namespace LsvStream.Messaging.Ownership;

/// <summary>One turn as the active instance: its lease, and a reader that starts at the group's offsets.</summary>
internal sealed record ReadingTurn(Lease Lease, TopicReader Reader, GroupMember Member)
{
    /// <summary>Stores the reader's position. Call it only when the broker has acknowledged the effects of all that was read.</summary>
    public void Store()
    {
        Lease.ThrowIfLost();
        Reader.MarkRead();
        Member.Store([.. Reader.Positions]);
    }
}

/// <summary>Has one instance of a group read every partition of some topics, while the others stand by.</summary>
internal sealed class SoleReader
{
    private readonly KafkaCluster cluster;
    private readonly IReadOnlyList<Topic> topics;
    private readonly LatestWinsQueue<Lease> turns = new();

    public SoleReader(KafkaCluster cluster, IReadOnlyList<Topic> topics, PairOwnership ownership)
    {
        (this.cluster, this.topics, Ownership) = (cluster, topics, ownership);
        ownership.Gained += turns.Signal;
    }

    public PairOwnership Ownership { get; }

    /// <summary>Calls <paramref name="read"/> for each turn, on one thread. It runs until the turn's lease is lost.</summary>
    public Task RunAsync(string name, Action<ReadingTurn> read, CancellationToken stopping) => Threads.Supervise(
        Ownership.RunAsync(stopping),
        turns.RunAsync(name, 1, lease =>
        {
            using var reader = new TopicReader(cluster, topics, Committed(lease));
            read(new(lease, reader, Ownership.Member));
        }, stopping));

    private List<TopicPartitionOffset> Committed(Lease lease) =>
        BrokerRetry.For("fetch the group's offsets", cluster.Logger).Execute(_ => Ownership.Member.Committed(), lease.Lost);
}
