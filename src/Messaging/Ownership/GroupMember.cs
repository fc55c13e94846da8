using Confluent.Kafka;
using LsvStream.Messaging.Client;
using Microsoft.Extensions.Logging;

namespace LsvStream.Messaging.Ownership;

/// <summary>
/// Membership of a consumer group, only to be given partitions of the first topic and to commit offsets. It reads no records
/// and does no work, so nothing can keep it from polling.
/// </summary>
internal sealed partial class GroupMember(KafkaCluster cluster, string group, IReadOnlyList<Topic> topics, TimeProvider clock)
{
    private readonly HashSet<int> assigned = [];
    private IConsumer<Payload, Payload>? consumer;
    private TimeSpan sessionTimeout = TimeSpan.MaxValue;
    private long polledAt;
    private bool mustPause;
    private ErrorCode lastError;
    private List<TopicPartitionOffset>? uncommitted;

    public bool HasJoined { get; private set; }

    /// <summary>True from the instant that a suspended process wakes, which is before the client learns that it was expelled.</summary>
    public bool IsStalled => clock.GetElapsedTime(Volatile.Read(ref polledAt)) > sessionTimeout;

    /// <summary>Polls until stopped, and tells <paramref name="onAssignment"/> the partitions held after every poll.</summary>
    public void Run(Action<IReadOnlySet<int>> onAssignment, CancellationToken stopping)
    {
        cluster.Connected.Wait(stopping);
        using var member = consumer = cluster.NewConsumer(group, builder => builder
            .SetPartitionsAssignedHandler((_, gained) => Gain(gained))
            .SetPartitionsRevokedHandler((_, given) => Lose(given, onAssignment))
            .SetPartitionsLostHandler((_, lost) => Lose(lost, onAssignment)));
        (polledAt, sessionTimeout) = (clock.GetTimestamp(), cluster.SessionTimeout);
        member.Subscribe(topics.Select(cluster.NameOf));
        while (!stopping.IsCancellationRequested)
        {
            Tolerate(() => member.Consume(TopicReader.PollInterval));
            if (IsStalled)
                Rejoin(member, onAssignment);
            Volatile.Write(ref polledAt, clock.GetTimestamp());
            if (mustPause)
                Tolerate(() => member.Pause(member.Assignment));
            mustPause = false;
            onAssignment(assigned);
            Commit(member);
        }
        Commit(member);
        Tolerate(member.Close);
    }

    /// <summary>The group's offsets. Any thread may ask, once a partition has been assigned.</summary>
    public List<TopicPartitionOffset> Committed() =>
        consumer!.Committed(topics.SelectMany(cluster.PartitionsOf), TimeSpan.FromSeconds(5));

    /// <summary>Commits soon. The broker refuses a former member's commit, so that cannot skip what the new owner has not read.</summary>
    public void Store(List<TopicPartitionOffset> offsets) => Volatile.Write(ref uncommitted, offsets);

    private List<TopicPartitionOffset> Gain(List<TopicPartition> gained)
    {
        assigned.UnionWith(OfFirstTopic(gained));
        (HasJoined, mustPause) = (true, true);
        return gained.ConvertAll(partition => new TopicPartitionOffset(partition, Offset.End));
    }

    private void Lose(List<TopicPartitionOffset> lost, Action<IReadOnlySet<int>> onAssignment)
    {
        assigned.ExceptWith(OfFirstTopic(lost.Select(at => at.TopicPartition)));
        onAssignment(assigned);
        if (!assigned.Contains(0))
            Volatile.Write(ref uncommitted, null);
    }

    private IEnumerable<int> OfFirstTopic(IEnumerable<TopicPartition> partitions) =>
        from partition in partitions where partition.Topic == cluster.NameOf(topics[0]) select partition.Partition.Value;

    private void Rejoin(IConsumer<Payload, Payload> member, Action<IReadOnlySet<int>> onAssignment)
    {
        LogStalled(cluster.Logger, group);
        assigned.Clear();
        Lose([], onAssignment);
        member.Unsubscribe();
        member.Subscribe(topics.Select(cluster.NameOf));
    }

    private void Commit(IConsumer<Payload, Payload> member)
    {
        if (Interlocked.Exchange(ref uncommitted, null) is { Count: > 0 } offsets && assigned.Contains(0)
            && !Tolerate(() => member.Commit(offsets)))
            Interlocked.CompareExchange(ref uncommitted, offsets, null);
    }

    private bool Tolerate(Action call)
    {
        try
        {
            call();
            return true;
        }
        catch (KafkaException error) when (!error.Error.IsFatal)
        {
            if (error.Error.Code != lastError && error.Error.Code != ErrorCode.RebalanceInProgress)
                LogGroupError(cluster.Logger, group, error.Message);
            lastError = error.Error.Code;
            return false;
        }
    }

    [LoggerMessage(LogLevel.Warning, "Group {Group}: {Cause}")]
    private static partial void LogGroupError(ILogger logger, string group, string cause);

    [LoggerMessage(LogLevel.Warning, "Out of touch with group {Group} for longer than a session. Giving up its work and joining again")]
    private static partial void LogStalled(ILogger logger, string group);
}
