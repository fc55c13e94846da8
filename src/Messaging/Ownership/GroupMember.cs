using System.Text.Json;
using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Client;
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

    // A rebalance may wait a whole session for a dead member.
    private const int SessionsToRejoin = 3;

    private readonly HashSet<int> assigned = [];
    private TimeSpan sessionTimeout = TimeSpan.MaxValue;
    private long polledAt;
    private long? lostAt;
    private bool mustPause;
    private ErrorCode lastError;
    private Error? fatalError;

    public GroupOffsets Offsets { get; } = new(cluster, topics);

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
        while (!stopping.IsCancellationRequested)
        {
            using var member = NewConsumer(onAssignment);
            Offsets.Use(member);
            try
            {
                Poll(member, onAssignment, stopping);
                Leave(member, onAssignment);
            }
            finally
            {
                Offsets.Use(null);
            }
        }
    }

    private void Poll(
        IConsumer<Payload, Payload> member, Action<IReadOnlySet<int>> onAssignment, CancellationToken stopping)
    {
        polledAt = clock.GetTimestamp();
        sessionTimeout = cluster.SessionTimeout;
        lostAt = null;
        var lives = Lives();
        member.Subscribe(topics.Select(cluster.NameOf));
        while (!stopping.IsCancellationRequested && fatalError is null && !MayBeStuck(lives))
        {
            Tolerate(() => member.Consume(TopicReader.PollInterval));
            if (IsStalled)
                Rejoin(member, onAssignment);
            Volatile.Write(ref polledAt, clock.GetTimestamp());
            if (mustPause)
                Tolerate(() => member.Pause(member.Assignment));
            mustPause = false;
            onAssignment(assigned);
            Offsets.StartCommit(assigned.Contains(0), Tolerate);
        }
    }

    private void Leave(IConsumer<Payload, Payload> member, Action<IReadOnlySet<int>> onAssignment)
    {
        Offsets.AwaitCommit();
        if (fatalError is { } error)
        {
            onAssignment(new HashSet<int>());
            throw new FailureException(Failure.BadInput($"The Kafka client of group {group} failed: {error.Reason}"));
        }
        Offsets.StartCommit(assigned.Contains(0), Tolerate);
        Offsets.AwaitCommit();
        Tolerate(member.Close);
    }

    private int Lives() => topics.Sum(topic => cluster.Layout.Of(topic).Life);

    /// <summary>A client that tries to join while its topic is gone may never try again, so it is replaced.</summary>
    private bool MayBeStuck(int livesAtJoining) => assigned.Count == 0
        && (Lives() != livesAtJoining
            || (lostAt is { } since && clock.GetElapsedTime(since) > SessionsToRejoin * sessionTimeout));

    private IConsumer<Payload, Payload> NewConsumer(Action<IReadOnlySet<int>> onAssignment) =>
        cluster.NewMember(group, new($"group.{group}", OnFatal: error => fatalError ??= error)
        {
            OnStatistics = NoteStatistics,
            Configure = builder => builder
                .SetPartitionsAssignedHandler((_, gained) => Gain(gained))
                .SetPartitionsRevokedHandler((_, given) => Lose(given, onAssignment))
                .SetPartitionsLostHandler((_, lost) =>
                {
                    lostAt = clock.GetTimestamp();
                    Lose(lost, onAssignment);
                }),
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
        lostAt = null;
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
        lostAt = clock.GetTimestamp();
        assigned.Clear();
        onAssignment(assigned);
        member.Unsubscribe();
        member.Subscribe(topics.Select(cluster.NameOf));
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
