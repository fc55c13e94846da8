using Confluent.Kafka;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.State;

namespace LsvStream.Messaging.Ownership;

/// <summary>Copies a removed key's tombstone to each partition that still holds a value of it.</summary>
/// <remarks>
/// A copy has the tombstone's own sequence, so one that lands after a newer value is dropped like any other.
/// </remarks>
internal sealed class StraySweeper<T>(TopicTable<T> table, PairOwnership ownership, TopicWriter writer)
    where T : class
{
    public void SweepAll(Lease lease)
    {
        foreach (var entry in table.EntriesAndTombstones.Where(entry => entry.LeavesStrays && lease.Covers(entry.Pair)))
            Sweep(entry);
    }

    public void Sweep(TopicEntry<T> tombstone)
    {
        if (ownership.LeaseOf(tombstone.Pair) is not { } lease)
            return;
        foreach (var stray in tombstone.Strays)
        {
            var headers = new Headers()
                .With(RecordHeaders.Sequence, tombstone.Sequence)
                .With(RecordHeaders.Pair, tombstone.Pair.ToString())
                .With(RecordHeaders.Writer, lease.Id);
            _ = writer.WriteAsync(table.Topic, new(tombstone.Key, Value: null, headers, stray.Partition), lease.Lost);
        }
    }
}
