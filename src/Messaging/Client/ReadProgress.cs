using System.Collections.Concurrent;
using Confluent.Kafka;

namespace LsvStream.Messaging.Client;

/// <summary>How far a reader is in each partition. The reader's thread moves it, and any thread may ask.</summary>
internal sealed class ReadProgress
{
    private const long Unread = -1;

    private readonly ConcurrentDictionary<TopicPartition, Place> places = [];

    /// <summary>The offset to read next, in each partition where that is known.</summary>
    public IEnumerable<TopicPartitionOffset> Positions =>
        from place in places
        where place.Value.Next != Unread
        select new TopicPartitionOffset(place.Key, place.Value.Next);

    /// <summary>The offset to read next; null before the partition's beginning has been found.</summary>
    public long? PositionIn(TopicPartition partition) =>
        places.GetValueOrDefault(partition) is { Next: not Unread } place ? place.Next : null;

    /// <summary>
    /// Where to read from. Offsets of an earlier life mean nothing, so a new one starts at its beginning.
    /// </summary>
    public Offset Enter(TopicPartition partition, int life)
    {
        if (places.GetValueOrDefault(partition)?.Life != life)
            places[partition] = new(life);
        return PositionIn(partition) ?? Offset.Beginning;
    }

    /// <summary>Forgets the partitions of the topic's earlier lives, of which there may have been more.</summary>
    public void ForgetEarlierLives(string topic, int life)
    {
        foreach (var place in places.Where(place => place.Key.Topic == topic && place.Value.Life != life))
            places.TryRemove(place);
    }

    public void MoveTo(TopicPartition partition, long next) => places[partition].Next = next;

    /// <summary>The end may lie past the last record, after compaction or a transaction's marker.</summary>
    public void ReachEnd(TopicPartition partition, long end)
    {
        MoveTo(partition, end);
        places[partition].HasMetEnd = true;
    }

    /// <summary>
    /// Whether every record before the ends has been read, or all of a topic that was made again since.
    /// </summary>
    public bool HasReached(TopicEnds ends) => ends.Offsets.All(end => HasReached(end, ends.Lives[end.Topic]));

    public bool HasReached(TopicPartitionOffset end, int life)
    {
        if (end.Offset == 0)
            return true;
        if (places.GetValueOrDefault(end.TopicPartition) is { } place && place.Life <= life)
            return place.Life == life && place.Next >= end.Offset;
        var ofTopic = places.Where(other => other.Key.Topic == end.Topic).Select(other => other.Value).ToList();
        return ofTopic.Count > 0 && ofTopic.TrueForAll(other => other.Life > life && other.HasMetEnd);
    }

    private sealed class Place(int life)
    {
        public int Life => life;

        public long Next { get => Volatile.Read(ref field); set => Volatile.Write(ref field, value); } = Unread;

        public bool HasMetEnd { get; set; }
    }
}
