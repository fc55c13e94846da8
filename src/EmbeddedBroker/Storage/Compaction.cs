using ZstdSharp;

namespace LsvStream.EmbeddedBroker.Storage;

/// <summary>Kafka's log compaction: of the records with one key, only the last is kept.</summary>
internal static class Compaction
{
    /// <summary>
    /// What remains of some batches. One that cannot be opened stays whole, as do records with no key.
    /// </summary>
    /// <param name="batches">The oldest part of a log, in order.</param>
    /// <param name="dropsTombstones">Whether a key's last record goes too if it is a tombstone.</param>
    public static List<RecordBatch> Of(IReadOnlyList<RecordBatch> batches, bool dropsTombstones)
    {
        HashSet<string> laterKeys = [];
        List<RecordBatch> kept = [];
        foreach (var batch in batches.Reverse())
        {
            if (Open(batch) is not { } records)
            {
                kept.Add(batch);
                continue;
            }
            List<StoredRecord> standing = [];
            foreach (var record in Enumerable.Reverse(records))
            {
                var isLatest = record.Key is null || laterKeys.Add(record.Key);
                if (isLatest && !(record.IsTombstone && dropsTombstones))
                    standing.Add(record);
            }
            standing.Reverse();
            // The last batch stays even when it is empty, since it takes readers to the end of the log.
            if (standing.Count > 0 || kept.Count == 0)
                kept.Add(standing.Count == records.Count ? batch : batch.With(standing));
        }
        kept.Reverse();
        return kept;
    }

    private static List<StoredRecord>? Open(RecordBatch batch)
    {
        try
        {
            return batch.Records();
        }
        catch (Exception error) when (
            error is InvalidDataException or IOException or InvalidOperationException or ZstdException)
        {
            return null;
        }
    }
}
