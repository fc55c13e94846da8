using Confluent.Kafka;

namespace LsvStream.Messaging.Client;

/// <summary>Why a reader cannot read some of its topics, by their full names. Any thread may ask or tell.</summary>
/// <remarks>
/// The client reports an error once and never says that it is over. So a reader in trouble starts a new client now and
/// then, and the trouble ends when each of the topic's partitions has given that client a record or its end.
/// </remarks>
internal sealed class ReadTrouble(ReadProgress progress, TimeProvider clock)
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(2);

    // Longer than Kafka takes to replace a dead leader.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(12);

    private readonly Lock gate = new();
    private readonly Dictionary<string, string> causes = [];
    private readonly HashSet<TopicPartition> unheard = [];
    private readonly Dictionary<TopicPartition, Standstill> standstills = [];
    private long openedAt;
    private long polledAt;
    private volatile bool hasFailed;

    /// <summary>Whether the client has failed, and has been left alone for long enough.</summary>
    public bool NeedsNewClient => hasFailed && clock.GetElapsedTime(openedAt) > RetryInterval;

    public string? CauseFor(string topic)
    {
        lock (gate)
            return causes.GetValueOrDefault(topic);
    }

    public void NoteOpened(IEnumerable<TopicPartition> partitions)
    {
        lock (gate)
        {
            openedAt = clock.GetTimestamp();
            hasFailed = false;
            standstills.Clear();
            unheard.Clear();
            unheard.UnionWith(partitions);
        }
    }

    public void NotePolled() => Volatile.Write(ref polledAt, clock.GetTimestamp());

    public void NoteHeard(TopicPartition partition)
    {
        lock (gate)
        {
            if (unheard.Remove(partition) && !hasFailed && !unheard.Any(other => other.Topic == partition.Topic))
                causes.Remove(partition.Topic);
        }
    }

    public void NoteFailed(string topic, string cause)
    {
        lock (gate)
        {
            causes[topic] = cause;
            hasFailed = true;
        }
    }

    /// <summary>
    /// Finds the partitions that have records waiting, which the client does not give though it is asked.
    /// </summary>
    public void Compare(IEnumerable<TopicPartitionOffset> ends, IReadOnlyDictionary<string, int> lives)
    {
        var isAsking = clock.GetElapsedTime(Volatile.Read(ref polledAt)) < RetryInterval;
        lock (gate)
        {
            foreach (var end in ends)
            {
                var position = progress.PositionIn(end.TopicPartition);
                if (!isAsking || progress.HasReached(end, lives[end.Topic]))
                    standstills.Remove(end.TopicPartition);
                else if (!standstills.TryGetValue(end.TopicPartition, out var known) || known.Position != position)
                    standstills[end.TopicPartition] = new(position, clock.GetTimestamp());
                else if (clock.GetElapsedTime(known.Since) > LongestSilence)
                    NoteFailed(end.Topic, $"the records of partition {end.Partition.Value} do not arrive");
            }
        }
    }

    private readonly record struct Standstill(long? Position, long Since);
}
