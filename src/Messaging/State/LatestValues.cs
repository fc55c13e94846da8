using System.Collections.Concurrent;
using LsvStream.Domain.Primitives;

namespace LsvStream.Messaging.State;

/// <summary>What became of a record.</summary>
internal enum Arrival
{
    Stands,
    Duplicate,
    Stale,
}

/// <summary>Decides which record of a compacted topic stands for each key. One thread applies; any may read.</summary>
internal sealed class LatestValues<T>(Topic<T> topic, long maxBytes)
    where T : class
{
    private const int EntryOverhead = 600;

    // Leaves an owner room to go above it.
    private const long MaxOutsideSequence = 100_000_000_000_000;

    // Long enough to outlast a former owner's last write; after it, a key may start again from sequence 1.
    private static readonly TimeSpan TombstoneLife = TimeSpan.FromMinutes(5);

    private readonly ConcurrentDictionary<string, TopicEntry<T>> entries = [];
    private readonly Queue<TopicEntry<T>> tombstones = [];
    private readonly ConcurrentDictionary<string, (long Sequence, string Writer, T Value)> expected = [];
    private long bytes;

    /// <summary>Every key's entry, recent tombstones included.</summary>
    public IEnumerable<TopicEntry<T>> Entries => entries.Select(entry => entry.Value);

    public TopicEntry<T>? Find(string key) => entries.GetValueOrDefault(key);

    public void Expect(string key, long sequence, string writer, T value) => expected[key] = (sequence, writer, value);

    public Result<(TopicEntry<T> Entry, Arrival Arrival)> Apply(TopicRecord record)
    {
        var read = Read(record);
        if (!read.IsSuccess)
            return read.Failure;
        var (entry, held) = (read.Value, Find(read.Value.Key));
        var arrival = held is null ? Arrival.Stands : Compare(entry, held);
        if (arrival != Arrival.Stands)
        {
            if (record.Partition == held!.Record.Partition)
                held.IsShadowed = arrival == Arrival.Stale;
            return (entry, arrival);
        }
        var growth = SizeOf(entry) - SizeOf(held);
        if (growth > 0 && bytes + growth > maxBytes)
            return Failure.BadInput("The topic's latest values would need more memory than service.maxTopicMegabytes allows.");
        bytes += growth;
        entries[entry.Key] = entry;
        if (entry.IsTombstone)
            tombstones.Enqueue(entry);
        return (entry, arrival);
    }

    /// <summary>Forgets old tombstones. Not for use during a restore, when another partition may still hold what one removed.</summary>
    public void Prune(DateTimeOffset now)
    {
        while (tombstones.TryPeek(out var oldest)
            && (now - oldest.Record.Timestamp > 2 * TombstoneLife || (long)tombstones.Count * EntryOverhead > maxBytes / 4))
        {
            if (entries.TryRemove(KeyValuePair.Create(oldest.Key, tombstones.Dequeue())))
                bytes -= SizeOf(oldest);
        }
    }

    private static long SizeOf(TopicEntry<T>? entry) => entry is null ? 0 : EntryOverhead + entry.Record.Size;

    private Arrival Compare(TopicEntry<T> entry, TopicEntry<T> held)
    {
        var later = entry.Record.Timestamp - held.Record.Timestamp;
        // Producers that hash keys differently put one key in two partitions, and only the timestamps order those.
        if (topic is not SequencedTopic<T>)
            return entry.Record.Partition == held.Record.Partition || later >= TimeSpan.Zero ? Arrival.Stands : Arrival.Stale;
        if (entry.Sequence > held.Sequence || (held.IsTombstone && later > TombstoneLife))
            return Arrival.Stands;
        var isCopy = entry.Sequence == held.Sequence
            && entry.Record.Headers.Text(RecordHeaders.Writer) == held.Record.Headers.Text(RecordHeaders.Writer);
        return isCopy ? Arrival.Duplicate : Arrival.Stale;
    }

    private Result<TopicEntry<T>> Read(TopicRecord record)
    {
        var sequenced = topic as SequencedTopic<T>;
        if (sequenced is not null && record is { Key: { } key, SizeFailure: null }
            && record.Headers.Number(RecordHeaders.Sequence) is { } sequence)
        {
            var pair = CurrencyPair.Parse(record.Headers.Text(RecordHeaders.Pair));
            return new TopicEntry<T>(key, record, sequence, pair.IsSuccess ? pair.Value : default, ValueOf(key, sequence, record));
        }
        if (record.Value is null)
            return record.Key is null
                ? Failure.BadInput("A message with no value must have the key to remove.")
                : OutsideTombstone(record);
        var parsed = topic.Read(record);
        if (!parsed.IsSuccess)
            return parsed.Failure;
        var own = sequenced?.SequenceOf(parsed.Value) ?? 0;
        return own is >= 0 and <= MaxOutsideSequence
            ? new TopicEntry<T>(topic.KeyOf(parsed.Value), record, own, sequenced?.PairOf(parsed.Value) ?? default, () => parsed.Value)
            : Failure.BadInput($"The sequence {own} is out of range.");
    }

    private Func<T?> ValueOf(string key, long sequence, TopicRecord record) =>
        expected.TryRemove(key, out var own)
            && (own.Sequence, own.Writer) == (sequence, record.Headers.Text(RecordHeaders.Writer))
            ? () => own.Value
            : () => record.Value is not null && topic.Read(record) is { IsSuccess: true } value ? value.Value : null;

    /// <summary>A tombstone that names no sequence, such as an operator's, removes whatever stands.</summary>
    private TopicEntry<T> OutsideTombstone(TopicRecord record) => topic is SequencedTopic<T> && Find(record.Key!) is { } held
        ? new(record.Key!, record, held.Sequence + 1, held.Pair, () => null)
        : new(record.Key!, record, 0, default, () => null);
}
