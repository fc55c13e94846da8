using System.Collections.Immutable;
using LsvStream.Domain.Primitives;

namespace LsvStream.Messaging.State;

/// <summary>
/// An outdated value of a key that is the last in its partition, where compaction will keep it for ever.
/// </summary>
internal readonly record struct Stray(int Partition, DateTimeOffset Timestamp);

/// <summary>One value of a key. It is parsed when first asked for, once for the whole process.</summary>
internal sealed class TopicEntry<T>(string key, TopicRecord record, long sequence, CurrencyPair pair, Func<T?> parse)
    where T : class
{
    private readonly Lazy<T?> value = new(parse);

    public string Key => key;

    /// <summary>The raw record, with its bytes and timestamp.</summary>
    public TopicRecord Record => record;

    /// <summary>Zero on a topic without sequence numbers.</summary>
    public long Sequence => sequence;

    /// <summary>The pair that it belongs to, on a topic with sequence numbers.</summary>
    public CurrencyPair Pair => pair;

    public bool IsTombstone => record.Value is null;

    /// <summary>Null for a tombstone, or bytes that cannot be read.</summary>
    public T? Value => value.Value;

    public MessageContext Context => MessageContext.Of(record);

    /// <summary>The lease that it was written under; null if it is from outside the service.</summary>
    public string? Writer => record.Headers.Text(RecordHeaders.Writer);

    /// <summary>Whether an older value follows this one in the log, so that compaction would keep that.</summary>
    public bool IsShadowed { get; set; }

    /// <summary>Whether the topic has lost its records since, so that this is held only in memory.</summary>
    public bool IsLost { get; set; }

    /// <summary>What other partitions hold of the key, as after the topic has grown.</summary>
    public ImmutableArray<Stray> Strays { get; set; } = [];

    /// <summary>Whether the key is removed, and would come back once this tombstone has been cleaned up.</summary>
    public bool LeavesStrays => IsTombstone && !Strays.IsEmpty;
}
