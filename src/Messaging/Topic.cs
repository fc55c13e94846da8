using LsvStream.Domain.Primitives;

namespace LsvStream.Messaging;

/// <summary>A topic, by its name after the prefix.</summary>
/// <param name="Suffix">Such as <c>models</c>.</param>
/// <param name="Partitions">How many partitions it is created with.</param>
/// <param name="IsCompacted">Whether it holds the latest value a key.</param>
internal record Topic(string Suffix, int Partitions, bool IsCompacted)
{
    /// <summary>What is off without this topic, such as "controls". Null if the service needs the topic.</summary>
    public string? OptionalFeature { get; init; }

    public bool IsOptional => OptionalFeature is not null;
}

/// <summary>A topic whose values are of one type, keyed by something in the value.</summary>
internal record Topic<T> : Topic
    where T : class
{
    public Topic(Topic topic)
        : base(topic)
    {
    }

    public required Func<T, byte[]> Serialize { get; init; }

    public required Func<ReadOnlySpan<byte>, Result<T>> Parse { get; init; }

    public required Func<T, string> KeyOf { get; init; }

    /// <summary>
    /// The record's value. A key that disagrees with it is refused, since compaction goes by the key.
    /// </summary>
    public Result<T> Read(TopicRecord record)
    {
        if (record.SizeFailure is { } tooLarge)
            return tooLarge;
        var value = Parse(record.Value);
        return value.IsSuccess && !string.IsNullOrEmpty(record.Key) && KeyOf(value.Value) is var key
            && key != record.Key
            ? Failure.BadInput($"The message's key is {UserText.Quote(record.Key)}, but must be {UserText.Quote(key)}.")
            : value;
    }
}

/// <summary>
/// A compacted topic that only a pair's owner writes. Of a key's values, the highest sequence stands.
/// </summary>
internal sealed record SequencedTopic<T> : Topic<T>
    where T : class
{
    public SequencedTopic(Topic topic)
        : base(topic)
    {
    }

    public required Func<T, long> SequenceOf { get; init; }

    public required Func<T, long, T> WithSequence { get; init; }

    public required Func<T, CurrencyPair> PairOf { get; init; }
}
