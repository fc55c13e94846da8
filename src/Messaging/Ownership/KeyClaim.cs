using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.State;

namespace LsvStream.Messaging.Ownership;

/// <summary>What an owner holds of one key: the value that should stand, and its next sequence number.</summary>
internal sealed class KeyClaim<T>
    where T : class
{
    /// <summary>Far more than a former owner can write between losing its partition and finding out.</summary>
    public const long SequenceGap = 100_000;

    private readonly Lock gate = new();
    private Func<T?> value = () => null;
    private MessageContext context = MessageContext.None;

    public KeyClaim(string key, Lease lease, TopicEntry<T>? standing, KeyClaim<T>? former, DateTimeOffset now)
    {
        (Key, Lease, Next) = (key, lease, former is null ? 1 : former.Next + SequenceGap);
        Outrank(standing, now);
        if (standing is not null)
            Set(standing.Pair, () => standing.Value, standing.Context);
    }

    public string Key { get; }

    public Lease Lease { get; }

    public CurrencyPair Pair { get; private set; }

    public long Next { get; private set; }

    /// <summary>False while the value is still the one that was restored.</summary>
    public bool HasOwnValue { get; set; }

    public bool IsTombstone => value() is null;

    /// <summary>While another instance seems to own the key: the write that waits to find out.</summary>
    public Task<long>? Yielding { get; set; }

    public bool IsOutranked(TopicEntry<T>? standing) => standing?.Sequence >= Next;

    /// <summary>
    /// Starts above the standing value. Its age is added so that, of two owners who found the same value, the later wins.
    /// </summary>
    public void Outrank(TopicEntry<T>? standing, DateTimeOffset now)
    {
        if (standing is null)
            return;
        var seconds = (long)Math.Clamp((now - standing.Record.Timestamp).TotalSeconds, 0, 1e8);
        lock (gate)
            Next = Math.Max(Next, standing.Sequence + SequenceGap + 1000 * seconds);
    }

    public void Set(CurrencyPair pair, Func<T?> latest, MessageContext cause)
    {
        lock (gate)
            (Pair, value, context) = (pair, latest, cause);
    }

    /// <summary>The latest value with a new number, taken together so that an older value never gets a higher one.</summary>
    public (long Sequence, T? Value, Headers Headers) TakeNext()
    {
        lock (gate)
        {
            var headers = context.ToHeaders()
                .With(RecordHeaders.Sequence, Next)
                .With(RecordHeaders.Pair, Pair.ToString())
                .With(RecordHeaders.Writer, Lease.Id);
            return (Next++, value(), headers);
        }
    }
}
