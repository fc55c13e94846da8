using System.Collections.Concurrent;
using LsvStream.Domain.Primitives;

namespace LsvStream.Messaging.State;

/// <summary>Turns records into entries. Our own are known by their headers, and are not parsed until needed.</summary>
internal sealed class EntryReader<T>(Topic<T> topic)
    where T : class
{
    private readonly ConcurrentDictionary<string, OwnValue> expected = [];

    public void Expect(string key, long sequence, string writer, T value) =>
        expected[key] = new(sequence, writer, value);

    /// <summary>A tombstone from outside the service has no sequence and no pair.</summary>
    public Result<TopicEntry<T>> Read(TopicRecord record)
    {
        if (topic is SequencedTopic<T> && record is { Key: { } key, SizeFailure: null }
            && record.Headers.Number(RecordHeaders.Sequence) is { } sequence)
        {
            var named = CurrencyPair.Parse(record.Headers.Text(RecordHeaders.Pair));
            var pair = named.IsSuccess ? named.Value : default;
            return new TopicEntry<T>(key, record, sequence, pair, ValueOf(key, sequence, record));
        }
        if (record.Value is not null)
            return Parse(record);
        return record.Key is null
            ? Failure.BadInput("A message with no value must have the key to remove.")
            : new TopicEntry<T>(record.Key, record, sequence: 0, pair: default, () => null);
    }

    private Result<TopicEntry<T>> Parse(TopicRecord record)
    {
        var parsed = topic.Read(record);
        if (!parsed.IsSuccess)
            return parsed.Failure;
        var value = parsed.Value;
        var sequenced = topic as SequencedTopic<T>;
        var sequence = sequenced?.SequenceOf(value) ?? 0;
        return sequence is >= 0 and <= Sequences.MaxFromOutside
            ? new TopicEntry<T>(topic.KeyOf(value), record, sequence, sequenced?.PairOf(value) ?? default, () => value)
            : Failure.BadInput($"The sequence {sequence} is out of range.");
    }

    private Func<T?> ValueOf(string key, long sequence, TopicRecord record)
    {
        if (record.Value is null)
            return () => null;
        var isOwn = expected.TryRemove(key, out var own)
            && own.Sequence == sequence && own.Writer == record.Headers.Text(RecordHeaders.Writer);
        return isOwn ? () => own!.Value : () => topic.Read(record) is { IsSuccess: true } read ? read.Value : null;
    }

    private sealed record OwnValue(long Sequence, string Writer, T Value);
}
