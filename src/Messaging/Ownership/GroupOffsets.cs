using Confluent.Kafka;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Running;

namespace LsvStream.Messaging.Ownership;

/// <summary>A group's offsets, read and committed through its member's client.</summary>
internal sealed class GroupOffsets(KafkaCluster cluster, IReadOnlyList<Topic> topics)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private IConsumer<Payload, Payload>? member;
    private List<TopicPartitionOffset>? uncommitted;
    private Task committing = Task.CompletedTask;

    /// <summary>Changes the client, once nothing is using the former one, which may then be closed.</summary>
    public void Use(IConsumer<Payload, Payload>? client)
    {
        AwaitCommit();
        lock (gate)
            member = client;
    }

    /// <summary>Any thread may ask, once a partition has been assigned.</summary>
    public List<TopicPartitionOffset> Committed()
    {
        lock (gate)
        {
            return member?.Committed(topics.SelectMany(cluster.PartitionsOf), Timeout)
                ?? throw new OperationCanceledException("The member has left its group.");
        }
    }

    /// <summary>Commits soon. Kafka refuses a former member, so it cannot skip what the new one has not read.</summary>
    public void Store(List<TopicPartitionOffset> offsets) => Volatile.Write(ref uncommitted, offsets);

    /// <summary>A commit waits for a dead coordinator's successor, and the caller must go on polling.</summary>
    /// <param name="isReader">Whether this member still reads for the group. If not, what it stored is dropped.</param>
    /// <param name="attempt">Makes a call to the client, and says whether it worked.</param>
    public void StartCommit(bool isReader, Func<Action, bool> attempt)
    {
        if (!isReader)
            Volatile.Write(ref uncommitted, null);
        if (!committing.IsCompleted || Interlocked.Exchange(ref uncommitted, null) is not { Count: > 0 } offsets)
            return;
        committing = Threads.Run("commit", () =>
        {
            if (!attempt(() => member!.Commit(offsets)))
                Interlocked.CompareExchange(ref uncommitted, offsets, null);
        });
    }

    public void AwaitCommit() => committing.Wait();
}
