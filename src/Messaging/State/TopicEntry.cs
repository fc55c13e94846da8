using LsvStream.Domain.Primitives;

namespace LsvStream.Messaging.State;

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

    /// <summary>Whether an older value follows this one in the log, so that compaction would keep the wrong one.</summary>
    public bool IsShadowed { get; set; }
}
