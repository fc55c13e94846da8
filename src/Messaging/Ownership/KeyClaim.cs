using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.State;

namespace LsvStream.Messaging.Ownership;

/// <summary>What an owner holds of one key: the value that should stand, and its next sequence number.</summary>
internal sealed class KeyClaim<T>
    where T : class
{
    private readonly Lock gate = new();
    private Func<T?> value = () => null;
    private MessageContext context = MessageContext.None;

    public KeyClaim(string key, Lease lease, TopicEntry<T>? standing, KeyClaim<T>? former, DateTimeOffset now)
    {
        Key = key;
        Lease = lease;
        Next = Math.Max(Sequences.At(now), former is null ? 0 : former.Next + Sequences.Gap);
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

    public void Outrank(TopicEntry<T>? standing, DateTimeOffset now)
    {
        if (standing is null)
            return;
        lock (gate)
            Next = Math.Max(Next, Sequences.Above(standing.Sequence, now - standing.Record.Timestamp));
    }

    public void Set(CurrencyPair pair, Func<T?> latest, MessageContext cause)
    {
        lock (gate)
        {
            Pair = pair;
            value = latest;
            context = cause;
        }
    }

    /// <summary>The latest value and a new number, taken together so that no older value gets a higher one.</summary>
    public Numbered TakeNext()
    {
        lock (gate)
        {
            var headers = context.ToHeaders()
                .With(RecordHeaders.Sequence, Next)
                .With(RecordHeaders.Pair, Pair.ToString())
                .With(RecordHeaders.Writer, Lease.Id);
            return new(Next++, value(), headers);
        }
    }

    internal readonly record struct Numbered(long Sequence, T? Value, Headers Headers);
}
