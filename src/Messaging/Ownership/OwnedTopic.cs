using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.State;
using Microsoft.Extensions.Logging;

namespace LsvStream.Messaging.Ownership;

/// <summary>Writes the keys of the pairs that this instance owns, and keeps a former owner from overriding them.</summary>
/// <remarks>
/// Readers are safe because a new owner's sequence numbers start far above any that the former one can reach. Compaction is
/// safe because the owner watches the topic, and writes its value again whenever an older one lands after it.
/// </remarks>
internal sealed partial class OwnedTopic<T>
    where T : class
{
    private readonly SequencedTopic<T> topic;
    private readonly TopicTable<T> table;
    private readonly TopicWriter writer;
    private readonly KafkaCluster cluster;
    private readonly TimeProvider clock;
    private readonly Dictionary<string, KeyClaim<T>> claims = [];

    public OwnedTopic(TopicTable<T> table, PairOwnership ownership, TopicWriter writer, KafkaCluster cluster, TimeProvider clock)
    {
        (topic, this.table, this.writer, this.cluster, this.clock) = ((SequencedTopic<T>)table.Topic, table, writer, cluster, clock);
        ownership.Gaining += Adopt;
        table.Changed += entry => Watch(entry, stands: true);
        table.Dropped += entry => Watch(entry, stands: false);
    }

    /// <summary>The sequence number that the key's next value will be given.</summary>
    public long NextSequence(Lease lease, string key)
    {
        lock (claims)
            return ClaimOf(lease, key).Next;
    }

    /// <summary>Gives the value the next sequence number, and completes with it once the broker has acknowledged it.</summary>
    /// <exception cref="OperationCanceledException">The lease was lost.</exception>
    /// <exception cref="FailureException">Kafka will never take the value.</exception>
    public async Task<T> WriteAsync(Lease lease, T value, MessageContext context) =>
        topic.WithSequence(value, await SetAsync(lease, topic.KeyOf(value), topic.PairOf(value), value, context));

    /// <summary>As <see cref="WriteAsync"/>, for a tombstone.</summary>
    public Task RemoveAsync(Lease lease, CurrencyPair pair, string key) => SetAsync(lease, key, pair, null, MessageContext.None);

    /// <summary>Whether the last that was written under the lease is a tombstone, which may not have been read back yet.</summary>
    public bool HasRemoved(Lease lease, string key)
    {
        lock (claims)
            return claims.GetValueOrDefault(key) is { HasOwnValue: true, IsTombstone: true } claim && claim.Lease == lease;
    }

    private async Task<long> SetAsync(Lease lease, string key, CurrencyPair pair, T? value, MessageContext context)
    {
        KeyClaim<T> claim;
        Task<long>? yielding;
        lock (claims)
        {
            claim = ClaimOf(lease, key);
            claim.Set(pair, () => value, context);
            claim.HasOwnValue = true;
            yielding = claim.Yielding;
        }
        return await (yielding ?? SendAsync(claim));
    }

    private async Task<long> SendAsync(KeyClaim<T> claim)
    {
        claim.Lease.ThrowIfLost();
        var (sequence, value, headers) = claim.TakeNext();
        if (value is not null)
            table.Expect(claim.Key, sequence, claim.Lease.Id, value = topic.WithSequence(value, sequence));
        await writer.WriteAsync(topic, claim.Key, value is null ? null : topic.Serialize(value), headers, claim.Lease.Lost);
        if (value is null)
            _ = ForgetLaterAsync(claim, sequence);
        return sequence;
    }

    private KeyClaim<T> ClaimOf(Lease lease, string key)
    {
        lease.ThrowIfLost();
        var former = claims.GetValueOrDefault(key);
        return former?.Lease == lease ? former : claims[key] = new(key, lease, table.Find(key), former, clock.GetUtcNow());
    }

    /// <summary>
    /// Claims each key as it stands now. Claiming it only at its first write could put a former owner above its successor.
    /// </summary>
    private void Adopt(Lease lease)
    {
        lock (claims)
        {
            foreach (var entry in table.EntriesAndTombstones.Where(entry => lease.Covers(entry.Pair)))
            {
                var claim = claims[entry.Key] = new(entry.Key, lease, entry, claims.GetValueOrDefault(entry.Key), clock.GetUtcNow());
                if (entry.IsShadowed)
                    Repair(claim);
            }
        }
        lease.Lost.Register(() => Forget(claim => claim.Lease == lease));
    }

    private void Watch(TopicEntry<T> entry, bool stands)
    {
        lock (claims)
        {
            if (!claims.TryGetValue(entry.Key, out var claim))
                return;
            var author = entry.Record.Headers.Text(RecordHeaders.Writer);
            if (author == claim.Lease.Id && stands)
                return;
            // An operator has removed the key, or it has moved to a pair that another instance owns.
            if (stands && ((entry.IsTombstone && author is null) || (entry.Sequence >= claim.Next && entry.Pair != claim.Pair)))
                claims.Remove(entry.Key);
            else if (claim.Yielding is not null)
                return;
            else if (entry.Sequence >= claim.Next || claim.IsOutranked(table.Find(entry.Key)))
                Observe(claim.Yielding = Task.Run(() => YieldAsync(claim)));
            else if (claim.HasOwnValue)
                Repair(claim);
            else
                Observe(RepairUnlessWrittenAsync(claim));
        }
    }

    /// <summary>
    /// A former owner's last write may be newer than the value that was restored, so writing that back at once could take readers
    /// backwards. Our first value is probably being made; if none comes, the restored one was right for the latest input.
    /// </summary>
    private async Task RepairUnlessWrittenAsync(KeyClaim<T> claim)
    {
        await Task.Delay(2 * cluster.SessionTimeout, clock, claim.Lease.Lost);
        lock (claims)
        {
            if (!claim.HasOwnValue && claim.Yielding is null && claims.GetValueOrDefault(claim.Key) == claim)
                Repair(claim);
        }
    }

    private void Repair(KeyClaim<T> claim)
    {
        LogRepair(cluster.Logger, topic.Suffix, UserText.Quote(claim.Key));
        Observe(Task.Run(() => SendAsync(claim)));
    }

    /// <summary>A higher sequence means a newer owner. If the lease outlives a whole session there is none, and we go above it.</summary>
    private async Task<long> YieldAsync(KeyClaim<T> claim)
    {
        LogYield(cluster.Logger, topic.Suffix, UserText.Quote(claim.Key));
        await Task.Delay(1.5 * cluster.SessionTimeout, clock, claim.Lease.Lost);
        lock (claims)
        {
            if (claims.GetValueOrDefault(claim.Key) != claim)
                throw new OperationCanceledException("The key is no longer ours.");
            claim.Outrank(table.Find(claim.Key), clock.GetUtcNow());
            claim.Yielding = null;
        }
        return await SendAsync(claim);
    }

    private async Task ForgetLaterAsync(KeyClaim<T> claim, long tombstone)
    {
        await Task.Delay(TimeSpan.FromMinutes(1), clock);
        lock (claims)
        {
            if (claim.Next == tombstone + 1 && claims.GetValueOrDefault(claim.Key) == claim)
                claims.Remove(claim.Key);
        }
    }

    private void Forget(Func<KeyClaim<T>, bool> isOver)
    {
        lock (claims)
        {
            foreach (var claim in claims.Values.Where(isOver).ToList())
                claims.Remove(claim.Key);
        }
    }

    private void Observe(Task write) => write.ContinueWith(
        failed => LogUnrepaired(cluster.Logger, topic.Suffix, failed.Exception!.GetBaseException().Message),
        CancellationToken.None, TaskContinuationOptions.OnlyOnFaulted, TaskScheduler.Default);

    [LoggerMessage(LogLevel.Information, "An older value of {Key} landed in {Topic}. Writing the current one again")]
    private static partial void LogRepair(ILogger logger, string topic, string key);

    [LoggerMessage(LogLevel.Warning, "Another instance wrote {Key} to {Topic}. Holding back until the group settles who owns it")]
    private static partial void LogYield(ILogger logger, string topic, string key);

    [LoggerMessage(LogLevel.Error, "Could not write a value to {Topic} again: {Cause}")]
    private static partial void LogUnrepaired(ILogger logger, string topic, string cause);
}
