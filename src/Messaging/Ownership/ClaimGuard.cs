using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.State;
using Microsoft.Extensions.Logging;

namespace LsvStream.Messaging.Ownership;

/// <summary>Watches an owned topic, and writes a value again whenever the topic would keep another, or none.</summary>
internal sealed partial class ClaimGuard<T>(
    KeyClaims<T> claims, TopicTable<T> table, KafkaCluster cluster, TimeProvider clock)
    where T : class
{
    // An instance that has lost its partition finds out within one session.
    private const double SessionsToYield = 1.5;
    private const double SessionsToFirstValue = 2;

    // A topic with no value leaves a restart with nothing, so a new owner's first value is not awaited for long.
    private static readonly TimeSpan LostValuePatience = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Claims each key as it stands. A claim at the first write could put a former owner above this one.
    /// </summary>
    public void Adopt(Lease lease)
    {
        lock (claims.Gate)
        {
            foreach (var entry in table.EntriesAndTombstones.Where(entry => lease.Covers(entry.Pair)))
            {
                var claim = claims.Renew(lease, entry.Key);
                if (entry.IsLost)
                    Observe(RepairUnlessWrittenAsync(claim, LostValuePatience));
                else if (entry.IsShadowed)
                    Repair(claim);
            }
        }
        lease.Lost.Register(() => Abandon(lease));
    }

    /// <summary>Tombstones are written again too, for a reader that had not seen them when the topic went.</summary>
    public void WriteAllAgain()
    {
        lock (claims.Gate)
        {
            foreach (var claim in claims.All.Where(claim => claim.Yielding is null))
            {
                if (claim.HasOwnValue)
                    Observe(Task.Run(() => claims.SendAsync(claim)));
                else if (table.Find(claim.Key) is not null)
                    Observe(RepairUnlessWrittenAsync(claim, LostValuePatience));
            }
        }
    }

    public void Watch(TopicEntry<T> entry, bool stands)
    {
        lock (claims.Gate)
        {
            if (claims.Find(entry.Key) is not { } claim || (entry.Writer == claim.Lease.Id && stands))
                return;
            var isRemovedFromOutside = entry.IsTombstone && entry.Writer is null;
            var isHigher = entry.Sequence >= claim.Next;
            if (stands && (isRemovedFromOutside || (isHigher && entry.Pair != claim.Pair)))
                claims.Drop(claim);
            else if (claim.Yielding is not null)
                return;
            else if (isHigher || claim.IsOutranked(table.Find(entry.Key)))
                Observe(claim.Yielding = Task.Run(() => YieldAsync(claim)));
            else if (claim.HasOwnValue)
                Repair(claim);
            else
                Observe(RepairUnlessWrittenAsync(claim, SessionsToFirstValue * cluster.SessionTimeout));
        }
    }

    /// <summary>
    /// A former owner's last write may be newer than the value that was restored, so writing that back at once could
    /// take readers backwards. Our first value is probably being made; if none comes, the restored one was right.
    /// </summary>
    private async Task RepairUnlessWrittenAsync(KeyClaim<T> claim, TimeSpan patience)
    {
        await Task.Delay(patience, clock, claim.Lease.Lost);
        lock (claims.Gate)
        {
            if (!claim.HasOwnValue && claim.Yielding is null && claims.Holds(claim))
                Repair(claim);
        }
    }

    private void Repair(KeyClaim<T> claim)
    {
        LogRepair(cluster.Logger, table.Topic.Suffix, UserText.Quote(claim.Key));
        Observe(Task.Run(() => claims.SendAsync(claim)));
    }

    /// <summary>A higher sequence means a newer owner. If the lease outlives a session there is none.</summary>
    private async Task<long> YieldAsync(KeyClaim<T> claim)
    {
        LogYield(cluster.Logger, table.Topic.Suffix, UserText.Quote(claim.Key));
        await Task.Delay(SessionsToYield * cluster.SessionTimeout, clock, claim.Lease.Lost);
        lock (claims.Gate)
        {
            if (!claims.Holds(claim))
                throw new OperationCanceledException("The key is no longer ours.");
            claim.Outrank(table.Find(claim.Key), clock.GetUtcNow());
            claim.Yielding = null;
        }
        return await claims.SendAsync(claim);
    }

    private void Abandon(Lease lease)
    {
        lock (claims.Gate)
        {
            foreach (var claim in claims.All.Where(claim => claim.Lease == lease).ToList())
                claims.Drop(claim);
        }
    }

    private void Observe(Task write) => write.ContinueWith(
        failed => LogUnrepaired(cluster.Logger, table.Topic.Suffix, failed.Exception!.GetBaseException().Message),
        CancellationToken.None, TaskContinuationOptions.OnlyOnFaulted, TaskScheduler.Default);

    [LoggerMessage(LogLevel.Information, "{Topic} does not end with the current value of {Key}. Writing it again")]
    private static partial void LogRepair(ILogger logger, string topic, string key);

    [LoggerMessage(
        LogLevel.Warning, "Another instance wrote {Key} to {Topic}. Holding back until the group settles who owns it")]
    private static partial void LogYield(ILogger logger, string topic, string key);

    [LoggerMessage(LogLevel.Error, "Could not write a value to {Topic} again: {Cause}")]
    private static partial void LogUnrepaired(ILogger logger, string topic, string cause);
}
