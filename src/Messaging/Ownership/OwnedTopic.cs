using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.State;

namespace LsvStream.Messaging.Ownership;

/// <summary>
/// Writes the keys of the pairs that this instance owns, and keeps a former owner from overriding them.
/// </summary>
/// <remarks>
/// Readers are safe because a new owner's sequence numbers start far above any that the former one can reach.
/// Compaction is safe because <see cref="ClaimGuard{T}"/> writes a value again when an older one lands after it.
/// </remarks>
internal sealed class OwnedTopic<T>
    where T : class
{
    private readonly SequencedTopic<T> topic;
    private readonly KeyClaims<T> claims;

    public OwnedTopic(
        TopicTable<T> table, PairOwnership ownership, TopicWriter writer, KafkaCluster cluster, TimeProvider clock)
    {
        topic = (SequencedTopic<T>)table.Topic;
        claims = new(table, writer, clock);
        var guard = new ClaimGuard<T>(claims, table, cluster, clock);
        ownership.Gaining += guard.Adopt;
        table.Changed += entry => guard.Watch(entry, stands: true);
        table.Dropped += entry => guard.Watch(entry, stands: false);
        table.Replaced += guard.WriteAllAgain;
    }

    /// <summary>The sequence number that the key's next value will be given.</summary>
    public long NextSequence(Lease lease, string key)
    {
        lock (claims.Gate)
            return claims.Take(lease, key).Next;
    }

    /// <summary>Gives the value the next sequence number, and completes with it once it is acknowledged.</summary>
    /// <exception cref="OperationCanceledException">The lease was lost.</exception>
    /// <exception cref="FailureException">Kafka will never take the value.</exception>
    public async Task<T> WriteAsync(Lease lease, T value, MessageContext context) =>
        topic.WithSequence(value, await SetAsync(lease, topic.KeyOf(value), topic.PairOf(value), value, context));

    /// <summary>As <see cref="WriteAsync"/>, for a tombstone.</summary>
    public Task RemoveAsync(Lease lease, CurrencyPair pair, string key) =>
        SetAsync(lease, key, pair, null, MessageContext.None);

    /// <summary>Whether the last write under the lease is a tombstone, which may not have been read back yet.</summary>
    public bool HasRemoved(Lease lease, string key)
    {
        lock (claims.Gate)
            return claims.Find(key) is { HasOwnValue: true, IsTombstone: true } claim && claim.Lease == lease;
    }

    /// <summary>Whether the key has a value, counting one that has not been read back yet.</summary>
    public bool HasValue(Lease lease, string key)
    {
        lock (claims.Gate)
            return claims.Find(key) is { IsTombstone: false } claim && claim.Lease == lease;
    }

    private async Task<long> SetAsync(Lease lease, string key, CurrencyPair pair, T? value, MessageContext context)
    {
        KeyClaim<T> claim;
        Task<long>? yielding;
        lock (claims.Gate)
        {
            claim = claims.Take(lease, key);
            claim.Set(pair, () => value, context);
            claim.HasOwnValue = true;
            yielding = claim.Yielding;
        }
        return await (yielding ?? claims.SendAsync(claim));
    }
}
