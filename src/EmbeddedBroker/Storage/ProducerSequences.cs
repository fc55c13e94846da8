using Confluent.Kafka;

namespace LsvStream.EmbeddedBroker.Storage;

/// <summary>What came of a write. <paramref name="Offset"/> is -1 if it failed.</summary>
internal readonly record struct Appended(ErrorCode Error, long Offset = -1);

/// <summary>
/// One partition's memory of idempotent producers, by which a retry is not written twice or out of turn.
/// </summary>
internal sealed class ProducerSequences
{
    // A producer has at most five writes on the way, so Kafka remembers as many.
    private const int Remembered = 5;

    private readonly Dictionary<(long Id, short Epoch), List<Written>> recent = [];

    /// <summary>The answer to a batch that must not be appended; null for one that may be.</summary>
    public Appended? Check(RecordBatch batch)
    {
        if (!recent.TryGetValue((batch.ProducerId, batch.ProducerEpoch), out var written))
            return null;
        if (written.Find(earlier => earlier.Sequence == batch.BaseSequence) is { } original)
            return new(ErrorCode.NoError, original.Offset);
        return batch.BaseSequence == written[^1].NextSequence ? null : new(ErrorCode.OutOfOrderSequenceNumber);
    }

    public void Remember(RecordBatch batch)
    {
        if (batch.ProducerId < 0)
            return;
        var producer = (batch.ProducerId, batch.ProducerEpoch);
        var earlier = recent.GetValueOrDefault(producer) ?? [];
        var latest = new Written(batch.BaseSequence, batch.BaseSequence + batch.OffsetCount, batch.BaseOffset);
        recent[producer] = [.. earlier.TakeLast(Remembered - 1), latest];
    }

    private sealed record Written(int Sequence, int NextSequence, long Offset);
}
