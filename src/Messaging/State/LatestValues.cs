using System.Collections.Concurrent;
using System.Collections.Immutable;
using LsvStream.Domain.Primitives;

namespace LsvStream.Messaging.State;

/// <summary>What became of a record.</summary>
internal enum Arrival
{
    Stands,
    Duplicate,
    Stale,

    /// <summary>It would stand, but there is no memory left for it.</summary>
    NoRoom,
}

internal readonly record struct Placed<T>(TopicEntry<T> Entry, Arrival Arrival)
    where T : class;

/// <summary>Decides which record of a compacted topic stands for each key. One thread applies; any may read.</summary>
internal sealed class LatestValues<T>(Topic<T> topic, long maxBytes)
    where T : class
{
    private const int EntryOverheadBytes = 600;
    private const double TombstoneShareOfMemory = 0.25;

    // Long enough to outlast a former owner's last write. After it, release 1.0 may start a key again from 1.
    private static readonly TimeSpan TombstoneLife = TimeSpan.FromMinutes(5);

    private readonly EntryReader<T> reader = new(topic);
    private readonly ConcurrentDictionary<string, TopicEntry<T>> entries = [];
    private readonly Queue<TopicEntry<T>> tombstones = [];
    private long bytes;

    /// <summary>Every key's entry, recent tombstones included.</summary>
    public IEnumerable<TopicEntry<T>> Entries => entries.Select(entry => entry.Value);

    /// <summary>Whether records are being read as they are written, and not partition after partition.</summary>
    public bool IsLive { get; set; }

    /// <summary>How many values are held that the topic has lost.</summary>
    public int LostCount { get; private set; }

    public TopicEntry<T>? Find(string key) => entries.GetValueOrDefault(key);

    public void Expect(string key, long sequence, string writer, T value) =>
        reader.Expect(key, sequence, writer, value);

    public Result<Placed<T>> Apply(TopicRecord record)
    {
        var read = reader.Read(record);
        if (!read.IsSuccess)
            return read.Failure;
        var entry = read.Value;
        var held = Find(entry.Key);
        var arrival = held is null ? Arrival.Stands : Compare(entry, held);
        if (held is not null && arrival == Arrival.Stands && IsOutsideTombstone(entry))
            entry = Removing(held, record);
        if (held is not null && arrival != Arrival.Stands && !(arrival == Arrival.Duplicate && held.IsLost))
            PassOver(entry, held, arrival);
        else if (!TryStore(entry, held))
            arrival = Arrival.NoRoom;
        return new Placed<T>(entry, arrival);
    }

    /// <summary>The topic has lost its records. Each value stands until its key is written again.</summary>
    public void NoteLost()
    {
        foreach (var entry in Entries)
        {
            entry.IsLost = true;
            entry.Strays = [];
        }
        LostCount = Entries.Count(entry => !entry.IsTombstone);
    }

    /// <summary>Forgets old tombstones. Not for a restore, when another partition may hold what one removed.</summary>
    public void Prune(DateTimeOffset now)
    {
        while (tombstones.TryPeek(out var oldest))
        {
            var areTooMany = (long)tombstones.Count * EntryOverheadBytes > TombstoneShareOfMemory * maxBytes;
            if (now - oldest.Record.Timestamp <= 2 * TombstoneLife && !areTooMany)
                return;
            if (entries.TryRemove(KeyValuePair.Create(oldest.Key, tombstones.Dequeue())))
                bytes -= SizeOf(oldest);
        }
    }

    private static long SizeOf(TopicEntry<T>? entry) => entry is null ? 0 : EntryOverheadBytes + entry.Record.Size;

    /// <summary>
    /// A tombstone that names no sequence, such as an operator's, takes the one after what it removes.
    /// </summary>
    private static TopicEntry<T> Removing(TopicEntry<T> removed, TopicRecord tombstone) =>
        new(removed.Key, tombstone, removed.Sequence + 1, removed.Pair, () => null);

    /// <summary>The strays once <paramref name="last"/> is its partition's last record of the key.</summary>
    private static ImmutableArray<Stray> With(ImmutableArray<Stray> strays, TopicRecord last)
    {
        var others = strays.RemoveAll(stray => stray.Partition == last.Partition);
        return last.Value is null ? others : others.Add(new(last.Partition, last.Timestamp));
    }

    private bool IsOutsideTombstone(TopicEntry<T> entry) =>
        topic is SequencedTopic<T> && entry.IsTombstone && !entry.Record.Headers.Has(RecordHeaders.Sequence);

    /// <summary>
    /// Where producers hash a key differently, or the topic has grown, only timestamps order its records.
    /// </summary>
    private Arrival Compare(TopicEntry<T> entry, TopicEntry<T> held)
    {
        var later = entry.Record.Timestamp - held.Record.Timestamp;
        var isInOrder = !held.IsLost && entry.Record.Partition == held.Record.Partition;
        var byArrival = isInOrder || later >= TimeSpan.Zero ? Arrival.Stands : Arrival.Stale;
        if (topic is not SequencedTopic<T>)
            return byArrival;
        if (IsOutsideTombstone(entry))
            return IsLive && !held.IsLost ? Arrival.Stands : byArrival;
        if (IsOutsideTombstone(held) && !IsLive && !isInOrder && later <= TimeSpan.Zero)
            return Arrival.Stale;
        if (entry.Sequence == held.Sequence && (entry.IsTombstone ? held.IsTombstone : entry.Writer == held.Writer))
            return Arrival.Duplicate;
        var hasStartedAgain = !Sequences.IsFromClock(entry.Sequence)
            && ((held.IsTombstone && later > TombstoneLife) || (held.IsLost && later > TimeSpan.Zero));
        return entry.Sequence > held.Sequence || hasStartedAgain ? Arrival.Stands : Arrival.Stale;
    }

    private void PassOver(TopicEntry<T> entry, TopicEntry<T> held, Arrival arrival)
    {
        if (entry.Record.Partition == held.Record.Partition && !held.IsLost)
        {
            held.IsShadowed = arrival == Arrival.Stale;
            return;
        }
        // An operator's tombstone that was read first learns here what it removed.
        if (IsOutsideTombstone(held) && entry.Sequence >= held.Sequence && arrival == Arrival.Stale)
            TryStore(Removing(entry, held.Record), held);
        var standing = entries[entry.Key];
        standing.Strays = With(standing.Strays, entry.Record);
    }

    private bool TryStore(TopicEntry<T> entry, TopicEntry<T>? held)
    {
        var growth = SizeOf(entry) - SizeOf(held);
        if (growth > 0 && bytes + growth > maxBytes)
            return false;
        bytes += growth;
        if (held is { IsLost: true, IsTombstone: false })
            LostCount--;
        if (held is { IsLost: false } && (held.Record.Partition != entry.Record.Partition || !held.Strays.IsEmpty))
            entry.Strays = With(held.Strays, held.Record).RemoveAll(stray => stray.Partition == entry.Record.Partition);
        entries[entry.Key] = entry;
        if (entry.IsTombstone)
            tombstones.Enqueue(entry);
        return true;
    }
}
