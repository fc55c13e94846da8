using System.Collections.Immutable;
using Confluent.Kafka;

namespace LsvStream.EmbeddedBroker.Storage;

/// <summary>
/// Some of a log, with where the log starts and ends. <paramref name="Batches"/> is null out of range.
/// </summary>
internal readonly record struct LogSlice(long Start, long End, List<byte[]>? Batches);

/// <summary>One partition's records, in memory, bounded by compaction or by dropping the oldest.</summary>
internal sealed class PartitionLog(ImmutableArray<int> replicas)
{
    /// <summary>What a topic that is not compacted keeps of a partition: some seconds of the heaviest feed.</summary>
    public const long RetainedBytes = 16 << 20;

    /// <summary>The newest part, which like Kafka's active segment is left whole for readers that keep up.</summary>
    public const long UncompactedBytes = 4 << 20;

    private readonly Lock gate = new();
    private readonly Lock compacting = new();
    private readonly List<RecordBatch> batches = [];
    private readonly ProducerSequences producers = new();
    private long bytes;
    private long compactAtBytes = 2 * UncompactedBytes;
    private long start;
    private long end;

    public ImmutableArray<int> Replicas { get; private set; } = replicas;

    public int Leader { get; private set; } = replicas[0];

    /// <summary>Rises with each new leader.</summary>
    public int LeaderEpoch { get; private set; }

    public long Start => Interlocked.Read(ref start);

    /// <summary>The offset of the next record.</summary>
    public long End => Interlocked.Read(ref end);

    /// <summary>A broker that was no replica takes the place of the last.</summary>
    public void MoveLeader(int broker)
    {
        lock (gate)
        {
            if (!Replicas.Contains(broker))
                Replicas = Replicas.SetItem(Replicas.Length - 1, broker);
            Leader = broker;
            LeaderEpoch++;
        }
    }

    public Appended Append(RecordBatch batch, bool isCompacted)
    {
        lock (gate)
        {
            if (producers.Check(batch) is { } answer)
                return answer;
            batch.Place(end, LeaderEpoch);
            producers.Remember(batch);
            batches.Add(batch);
            bytes += batch.Bytes.Length;
            end = batch.NextOffset;
            if (isCompacted && bytes > compactAtBytes)
            {
                compactAtBytes = long.MaxValue;
                _ = Task.Run(() => Compact(UncompactedBytes, dropsTombstones: false));
            }
            else if (!isCompacted && bytes > RetainedBytes)
            {
                DropOldest();
            }
            return new(ErrorCode.NoError, batch.BaseOffset);
        }
    }

    /// <summary>The batches from the one that holds an offset: at least one, if there is any room at all.</summary>
    public LogSlice Read(long offset, int maxBytes)
    {
        lock (gate)
        {
            if (offset < start || offset > end)
                return new(start, end, null);
            List<byte[]> found = [];
            var room = maxBytes;
            for (var index = IndexOf(offset); index < batches.Count && room > 0; index++)
            {
                found.Add(batches[index].Bytes);
                room -= batches[index].Bytes.Length;
            }
            return new(start, end, found);
        }
    }

    /// <summary>The first batch with a record of this time or later, in Unix milliseconds.</summary>
    public RecordBatch? FirstSince(long timestamp)
    {
        lock (gate)
            return batches.Find(batch => batch.MaxTimestamp >= timestamp);
    }

    /// <summary>
    /// Compacts all but the newest <paramref name="sparedBytes"/>, without holding up reads or writes.
    /// </summary>
    public void Compact(long sparedBytes, bool dropsTombstones)
    {
        lock (compacting)
        {
            List<RecordBatch> old;
            lock (gate)
                old = batches.GetRange(0, CountBefore(sparedBytes));
            var kept = Compaction.Of(old, dropsTombstones);
            lock (gate)
            {
                // The policy may have changed meanwhile, and the oldest been dropped.
                if (old.Count > 0 && batches[0] == old[0])
                    Replace(old.Count, kept);
                compactAtBytes = 2 * Math.Max(bytes, UncompactedBytes);
            }
        }
    }

    /// <summary>Drops a quarter at a time, so that the list is seldom moved.</summary>
    private void DropOldest()
    {
        Replace(CountBefore(RetainedBytes * 3 / 4), []);
        start = batches[0].BaseOffset;
    }

    private void Replace(int count, List<RecordBatch> kept)
    {
        batches.RemoveRange(0, count);
        batches.InsertRange(0, kept);
        bytes = batches.Sum(batch => (long)batch.Bytes.Length);
    }

    /// <summary>How many batches come before the newest <paramref name="newestBytes"/>.</summary>
    private int CountBefore(long newestBytes)
    {
        var count = batches.Count;
        for (var passed = 0L; count > 0 && passed < newestBytes; count--)
            passed += batches[count - 1].Bytes.Length;
        return count;
    }

    private int IndexOf(long offset)
    {
        var low = 0;
        var high = batches.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (batches[middle].NextOffset <= offset)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }
}
