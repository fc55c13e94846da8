using Confluent.Kafka;
using LsvStream.Domain.Primitives;

namespace LsvStream.Messaging;

/// <summary>A record as it was read.</summary>
/// <param name="Topic">The topic's full name.</param>
/// <param name="Partition">Its partition.</param>
/// <param name="Offset">Its offset.</param>
/// <param name="Timestamp">When it was produced.</param>
/// <param name="Key">Its key as text.</param>
/// <param name="Value">Null for a tombstone. Of a value over <see cref="MaxBytes"/>, only the start.</param>
/// <param name="Size">The length of the whole value.</param>
/// <param name="Headers">Its headers.</param>
internal sealed record TopicRecord(
    string Topic, int Partition, long Offset, DateTimeOffset Timestamp, string? Key, byte[]? Value, int Size,
    Headers? Headers)
{
    public const int MaxBytes = 1 << 20;

    public Failure? SizeFailure =>
        Size > MaxBytes ? Failure.BadInput($"The message has {Size} bytes; the limit is {MaxBytes}.") : null;
}
