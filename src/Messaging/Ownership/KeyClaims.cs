using LsvStream.Messaging.Client;
using LsvStream.Messaging.State;

namespace LsvStream.Messaging.Ownership;

/// <summary>The keys of one topic that this instance owns. Hold <see cref="Gate"/> for all but sending.</summary>
internal sealed class KeyClaims<T>(TopicTable<T> table, TopicWriter writer, TimeProvider clock)
    where T : class
{
    // Long enough for a former owner's last write to land, and be answered with the tombstone again.
    private static readonly TimeSpan TombstoneClaimLife = TimeSpan.FromMinutes(1);

    private readonly SequencedTopic<T> topic = (SequencedTopic<T>)table.Topic;
    private readonly Dictionary<string, KeyClaim<T>> claims = [];

    public Lock Gate { get; } = new();

    public IEnumerable<KeyClaim<T>> All => claims.Values;

    public KeyClaim<T>? Find(string key) => claims.GetValueOrDefault(key);

    public bool Holds(KeyClaim<T> claim) => Find(claim.Key) == claim;

    /// <summary>The key's claim under the lease, which is made if need be.</summary>
    public KeyClaim<T> Take(Lease lease, string key)
    {
        lease.ThrowIfLost();
        return Find(key) is { } held && held.Lease == lease ? held : Renew(lease, key);
    }

    public KeyClaim<T> Renew(Lease lease, string key) =>
        claims[key] = new(key, lease, table.Find(key), Find(key), clock.GetUtcNow());

    public void Drop(KeyClaim<T> claim) => claims.Remove(claim.Key);

    /// <summary>Writes the claim's latest value under a new sequence number, which it gives.</summary>
    public async Task<long> SendAsync(KeyClaim<T> claim)
    {
        claim.Lease.ThrowIfLost();
        var (sequence, value, headers) = claim.TakeNext();
        byte[]? bytes = null;
        if (value is not null)
        {
            var numbered = topic.WithSequence(value, sequence);
            table.Expect(claim.Key, sequence, claim.Lease.Id, numbered);
            bytes = topic.Serialize(numbered);
        }
        await writer.WriteAsync(topic, new(claim.Key, bytes, headers, PartitionOf(claim.Key)), claim.Lease.Lost);
        if (value is null)
            _ = DropLaterAsync(claim, sequence);
        return sequence;
    }

    /// <summary>A key stays in its partition when the topic grows, since compaction works within one.</summary>
    private int? PartitionOf(string key) =>
        table.Find(key) is { IsLost: false, Writer: not null } standing ? standing.Record.Partition : null;

    private async Task DropLaterAsync(KeyClaim<T> claim, long tombstone)
    {
        await Task.Delay(TombstoneClaimLife, clock);
        lock (Gate)
        {
            if (claim.Next == tombstone + 1 && Holds(claim))
                Drop(claim);
        }
    }
}
