using System.Text.Json;
using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Running;
using Microsoft.Extensions.Logging;

namespace LsvStream.Messaging.Ownership;

/// <summary>
/// Membership of a consumer group, only to be given partitions of the first topic and to commit offsets. It reads no
/// records and waits for nothing, so nothing can keep it from polling.
/// </summary>
internal sealed partial class GroupMember(
    KafkaCluster cluster, string group, IReadOnlyList<Topic> topics, TimeProvider clock)
{
    private const int QuietJoinMilliseconds = 500;

    private static readonly TimeSpan OffsetsTimeout = TimeSpan.FromSeconds(5);

    private readonly HashSet<int> assigned = [];
    private IConsumer<Payload, Payload>? consumer;
    private TimeSpan sessionTimeout = TimeSpan.MaxValue;
    private long polledAt;
    private bool mustPause;
    private ErrorCode lastError;
    private Error? fatalError;
    private List<TopicPartitionOffset>? uncommitted;
    private Task committing = Task.CompletedTask;

    public bool HasJoined { get; private set; }

    /// <summary>Whether there is no group to join, because its topic is optional and absent.</summary>
    public bool IsIdle => cluster.Connected.IsCompleted && topics[0].IsOptional && !cluster.Has(topics[0]);

    /// <summary>
    /// True from the instant that a suspended process wakes, before the client learns of its expulsion.
    /// </summary>
    public bool IsStalled => clock.GetElapsedTime(Volatile.Read(ref polledAt)) > sessionTimeout;

    /// <summary>Polls until stopped, and tells <paramref name="onAssignment"/> what is held after every poll.</summary>
    /// <exception cref="FailureException">The client failed for good, as when another took its identity.</exception>
    public void Run(Action<IReadOnlySet<int>> onAssignment, CancellationToken stopping)
    {
        while (IsIdle)
            Task.Delay(TopicReader.PollInterval, stopping).Wait(stopping);
        using var member = consumer = NewConsumer(onAssignment);
        polledAt = clock.GetTimestamp();
        sessionTimeout = cluster.SessionTimeout;
        member.Subscribe(topics.Select(cluster.NameOf));
        while (!stopping.IsCancellationRequested && fatalError is null)
        {
            Tolerate(() => member.Consume(TopicReader.PollInterval));
            if (IsStalled)
                Rejoin(member, onAssignment);
            Volatile.Write(ref polledAt, clock.GetTimestamp());
            if (mustPause)
                Tolerate(() => member.Pause(member.Assignment));
            mustPause = false;
            onAssignment(assigned);
            StartCommit(member);
        }
        committing.Wait(CancellationToken.None);
        if (fatalError is { } error)
        {
            onAssignment(new HashSet<int>());
            throw new FailureException(Failure.BadInput($"The Kafka client of group {group} failed: {error.Reason}"));
        }
        StartCommit(member);
        committing.Wait(CancellationToken.None);
        Tolerate(member.Close);
    }

    /// <summary>The group's offsets. Any thread may ask, once a partition has been assigned.</summary>
    public List<TopicPartitionOffset> Committed() =>
        consumer!.Committed(topics.SelectMany(cluster.PartitionsOf), OffsetsTimeout);

    /// <summary>
    /// Commits soon. Kafka refuses a former member, which so cannot skip what the new one has not read.
    /// </summary>
    public void Store(List<TopicPartitionOffset> offsets) => Volatile.Write(ref uncommitted, offsets);

    private IConsumer<Payload, Payload> NewConsumer(Action<IReadOnlySet<int>> onAssignment) =>
        cluster.NewMember(group, new($"group.{group}", OnFatal: error => fatalError ??= error)
        {
            OnStatistics = NoteStatistics,
            Configure = builder => builder
                .SetPartitionsAssignedHandler((_, gained) => Gain(gained))
                .SetPartitionsRevokedHandler((_, given) => Lose(given, onAssignment))
                .SetPartitionsLostHandler((_, lost) => Lose(lost, onAssignment)),
        });

    /// <summary>
    /// Under Kafka 4's protocol, a member that is given nothing hears nothing and stays in its first state.
    /// </summary>
    /// <remarks>So it counts as joined once its coordinator has taken its heartbeats for a while.</remarks>
    private void NoteStatistics(string json)
    {
        if (HasJoined)
            return;
        using var statistics = JsonDocument.Parse(json);
        HasJoined = statistics.RootElement.TryGetProperty("cgrp", out var state)
            && state.GetProperty("state").ValueEquals("up")
            && state.GetProperty("stateage").GetInt64() >= QuietJoinMilliseconds
            && state.GetProperty("join_state").GetString() is "init" or "steady";
    }

    private List<TopicPartitionOffset> Gain(List<TopicPartition> gained)
    {
        assigned.UnionWith(OfFirstTopic(gained));
        HasJoined = true;
        mustPause = true;
        return gained.ConvertAll(partition => new TopicPartitionOffset(partition, Offset.End));
    }

    private void Lose(List<TopicPartitionOffset> lost, Action<IReadOnlySet<int>> onAssignment)
    {
        assigned.ExceptWith(OfFirstTopic(lost.Select(at => at.TopicPartition)));
        onAssignment(assigned);
    }

    private IEnumerable<int> OfFirstTopic(IEnumerable<TopicPartition> partitions) =>
        from partition in partitions
        where partition.Topic == cluster.NameOf(topics[0])
        select partition.Partition.Value;

    private void Rejoin(IConsumer<Payload, Payload> member, Action<IReadOnlySet<int>> onAssignment)
    {
        LogStalled(cluster.Logger, group);
        assigned.Clear();
        onAssignment(assigned);
        member.Unsubscribe();
        member.Subscribe(topics.Select(cluster.NameOf));
    }

    /// <summary>
    /// A commit waits for a dead coordinator's successor, and this thread must go on polling meanwhile.
    /// </summary>
    private void StartCommit(IConsumer<Payload, Payload> member)
    {
        if (!assigned.Contains(0))
            Volatile.Write(ref uncommitted, null);
        if (!committing.IsCompleted || Interlocked.Exchange(ref uncommitted, null) is not { Count: > 0 } offsets)
            return;
        committing = Threads.Run($"commit {group}", () =>
        {
            if (!Tolerate(() => member.Commit(offsets)))
                Interlocked.CompareExchange(ref uncommitted, offsets, null);
        });
    }

    private bool Tolerate(Action call)
    {
        try
        {
            call();
            return true;
        }
        catch (KafkaException failure)
        {
            var error = failure.Error;
            if (error.IsFatal || error.Code == ErrorCode.Local_Fatal)
                fatalError ??= error;
            else if (error.Code != lastError && error.Code != ErrorCode.RebalanceInProgress)
                LogGroupError(cluster.Logger, group, failure.Message);
            lastError = error.Code;
            return false;
        }
    }

    [LoggerMessage(LogLevel.Warning, "Group {Group}: {Cause}")]
    private static partial void LogGroupError(ILogger logger, string group, string cause);

    [LoggerMessage(
        LogLevel.Warning,
        "Out of touch with group {Group} for longer than a session. Giving up its work and joining again")]
    private static partial void LogStalled(ILogger logger, string group);
}
