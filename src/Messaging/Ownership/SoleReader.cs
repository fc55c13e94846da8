using Confluent.Kafka;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Running;
using LsvStream.Messaging.State;

namespace LsvStream.Messaging.Ownership;

/// <summary>Has one instance of a group read every partition of some topics, while the others stand by.</summary>
internal sealed class SoleReader
{
    /// <summary>Of each partition: enough to cover a change-over, and read in well under a second.</summary>
    public const int RecentRecords = 2000;

    private readonly KafkaCluster cluster;
    private readonly IReadOnlyList<Topic> topics;
    private readonly LatestWinsQueue<Lease> turns = new();

    public SoleReader(KafkaCluster cluster, IReadOnlyList<Topic> topics, PairOwnership ownership)
    {
        this.cluster = cluster;
        this.topics = topics;
        Ownership = ownership;
        ownership.Gained += turns.Signal;
    }

    public PairOwnership Ownership { get; }

    /// <summary>The table that holds what came of the records read, if there is one.</summary>
    /// <remarks>
    /// If it is blank it may have been lost, and reading starts from the beginning whatever the offsets say. If it is
    /// not, and the group is new, reading starts near the end, and the rest is the turn's history.
    /// </remarks>
    public ITopicTable? Results { get; set; }

    /// <summary>Calls <paramref name="read"/> for each turn, on one thread. It runs until its lease is lost.</summary>
    public Task RunAsync(string name, Action<ReadingTurn> read, CancellationToken stopping) => Threads.Supervise(
        Ownership.RunAsync(stopping), turns.RunAsync(name, 1, lease => TakeTurn(lease, read), stopping));

    private void TakeTurn(Lease lease, Action<ReadingTurn> read)
    {
        IReadOnlyList<TopicPartitionOffset> start = Results is { IsBlank: true } ? [] : Committed(lease);
        TopicHistory? history = null;
        if (Results is { IsBlank: false } && start.All(at => at.Offset.IsSpecial))
        {
            var older = BeforeRecent(lease);
            start = older.Offsets;
            history = start.Count > 0 ? new(cluster, topics, older) : null;
        }
        using var reader = new TopicReader(cluster, topics, start);
        read(new(lease, reader, Ownership.Member) { History = history });
    }

    private List<TopicPartitionOffset> Committed(Lease lease) => BrokerRetry
        .For("fetch the group's offsets", cluster.Logger)
        .Execute(_ => Ownership.Member.Offsets.Committed(), lease.Lost);

    private TopicEnds BeforeRecent(Lease lease)
    {
        var ends = TopicEnds.FindAsync(cluster, topics, lease.Lost).GetAwaiter().GetResult();
        var older =
            from end in ends.Offsets
            where end.Offset > RecentRecords
            select new TopicPartitionOffset(end.TopicPartition, end.Offset - RecentRecords);
        return ends with { Offsets = [.. older] };
    }
}
