using System.Collections.Concurrent;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Health;
using LsvStream.Messaging.Running;
using Microsoft.Extensions.Logging;

namespace LsvStream.Messaging.Ownership;

/// <summary>
/// Which pairs this instance of a role works on. The group shares out a topic's partitions, and a pair goes with the
/// partition that our own hash of its name gives, so it has one owner wherever its records were put.
/// </summary>
/// <param name="cluster">The cluster.</param>
/// <param name="group">The consumer group, after the topic prefix.</param>
/// <param name="member">This instance's membership of it.</param>
/// <param name="slotCount">How many of the first partitions carry pairs: all, or one for a sole instance.</param>
/// <param name="takeover">What must be up to date before a gained partition is worked on.</param>
internal sealed partial class PairOwnership(
    KafkaCluster cluster, string group, GroupMember member, Func<int> slotCount, Takeover takeover)
{
    private const uint FnvOffsetBasis = 2166136261;
    private const uint FnvPrime = 16777619;

    // By then every instance has seen a new partition count, and has let go of the pairs that it moves.
    private static readonly TimeSpan Settling = 1.5 * BrokerWatch.Interval;

    private readonly Dictionary<int, CancellationTokenSource> held = [];
    private readonly ConcurrentDictionary<int, Lease> leases = [];
    private readonly TaskCompletionSource failed = new();
    private Task settled = Task.CompletedTask;
    private int slots = 1;

    /// <summary>Raised before <see cref="LeaseOf"/> gives the lease out.</summary>
    public event Action<Lease>? Gaining;

    /// <summary>
    /// Raised, on any thread, once the tables are up to date. Handlers queue the work that it covers.
    /// </summary>
    public event Action<Lease>? Gained;

    public GroupMember Member => member;

    /// <summary>The pairs that this group deals with at all. Another may write the others to the same topic.</summary>
    public Func<CurrencyPair, bool> Scope { get; set; } = _ => true;

    /// <summary>
    /// Whether the group has been joined. An instance that was given no partition is a ready standby.
    /// </summary>
    public bool IsReady => member.HasJoined || member.IsIdle;

    /// <summary>FNV-1a with a final fold, since its low bits alone mix poorly.</summary>
    public static int SlotOf(CurrencyPair pair, int slots)
    {
        var hash = pair.ToString().Aggregate(FnvOffsetBasis, (sum, letter) => (sum ^ letter) * FnvPrime);
        return (int)((hash ^ (hash >> 16)) % slots);
    }

    /// <summary>Null unless the pair is ours.</summary>
    public Lease? LeaseOf(CurrencyPair pair) =>
        leases.GetValueOrDefault(SlotOf(pair, slots)) is { IsHeld: true } lease && lease.Covers(pair) ? lease : null;

    public async Task RunAsync(CancellationToken stopping)
    {
        var membership = Threads.Run($"group {group}", () =>
        {
            takeover.PrepareAsync(stopping).GetAwaiter().GetResult();
            cluster.Connected.Wait(stopping);
            slots = slotCount();
            member.Run(partitions => Hold(partitions, stopping), stopping);
        });
        await await Task.WhenAny(failed.Task, membership);
    }

    private void Hold(IReadOnlySet<int> partitions, CancellationToken stopping)
    {
        // More partitions move pairs between them, so every lease ends.
        var count = slotCount();
        if (count != slots)
            settled = Task.Delay(Settling, stopping);
        foreach (var slot in held.Keys.Where(slot => count != slots || !partitions.Contains(slot)).ToList())
            Release(slot);
        slots = count;
        Dictionary<int, Lease> gained = [];
        foreach (var slot in partitions.Where(slot => slot < count && !held.ContainsKey(slot)))
        {
            var loss = held[slot] = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            gained[slot] = new(pair => Scope(pair) && SlotOf(pair, count) == slot, () => member.IsStalled, loss.Token);
        }
        if (gained.Count == 0)
            return;
        LogGained(cluster.Logger, group, held.Count, count);
        _ = Task.Run(() => ActivateAsync(gained, stopping), CancellationToken.None);
    }

    private void Release(int slot)
    {
        held.Remove(slot, out var loss);
        loss!.Cancel();
        loss.Dispose();
        leases.TryRemove(slot, out _);
    }

    private async Task ActivateAsync(Dictionary<int, Lease> gained, CancellationToken stopping)
    {
        try
        {
            await settled;
            await takeover.CatchUpAsync(stopping);
            foreach (var (slot, lease) in gained.Where(gain => !gain.Value.Lost.IsCancellationRequested))
            {
                Gaining?.Invoke(lease);
                leases.AddOrUpdate(slot, lease, (_, other) => lease.Lost.IsCancellationRequested ? other : lease);
                Gained?.Invoke(lease);
            }
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            failed.TrySetException(error);
        }
    }

    [LoggerMessage(LogLevel.Information, "Group {Group}: holding {Held} of {Count} partitions")]
    private static partial void LogGained(ILogger logger, string group, int held, int count);
}
