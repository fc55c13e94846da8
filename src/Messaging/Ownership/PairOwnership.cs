using System.Collections.Concurrent;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Running;
using LsvStream.Messaging.State;
using Microsoft.Extensions.Logging;

namespace LsvStream.Messaging.Ownership;

/// <summary>
/// Which pairs this instance of a role works on. The group shares out a topic's partitions, and a pair goes with the partition
/// that our own hash of its name gives, so it has one owner wherever its records were put.
/// </summary>
internal sealed partial class PairOwnership
{
    private readonly KafkaCluster cluster;
    private readonly string group;
    private readonly Func<int> slotCount;
    private readonly IReadOnlyList<ITopicTable> tables;
    private readonly Dictionary<int, CancellationTokenSource> held = [];
    private readonly ConcurrentDictionary<int, Lease> leases = [];
    private readonly TaskCompletionSource failed = new();
    private int slots = 1;

    /// <param name="cluster">The cluster.</param>
    /// <param name="group">The consumer group, after the topic prefix.</param>
    /// <param name="member">This instance's membership of it.</param>
    /// <param name="slotCount">
    /// How many of the first partitions carry pairs: all of them, or one for a single active instance.
    /// </param>
    /// <param name="tables">Brought up to date before a gained partition is worked on.</param>
    public PairOwnership(KafkaCluster cluster, string group, GroupMember member, Func<int> slotCount, IReadOnlyList<ITopicTable> tables) =>
        (this.cluster, this.group, Member, this.slotCount, this.tables) = (cluster, group, member, slotCount, tables);

    /// <summary>Raised before <see cref="LeaseOf"/> gives the lease out.</summary>
    public event Action<Lease>? Gaining;

    /// <summary>Raised, on any thread, once the tables are up to date. Handlers queue the work of the pairs that it covers.</summary>
    public event Action<Lease>? Gained;

    public GroupMember Member { get; }

    /// <summary>The pairs that this group deals with at all. Another group may write the others to the same topic.</summary>
    public Func<CurrencyPair, bool> Scope { get; set; } = _ => true;

    /// <summary>Whether the group has been joined. An instance that was given no partition is a ready standby.</summary>
    public bool IsReady => Member.HasJoined;

    /// <summary>FNV-1a with a final fold, since its low bits alone mix poorly.</summary>
    public static int SlotOf(CurrencyPair pair, int slots)
    {
        var hash = pair.ToString().Aggregate(2166136261u, (sum, letter) => (sum ^ letter) * 16777619u);
        return (int)((hash ^ (hash >> 16)) % slots);
    }

    /// <summary>Null unless the pair is ours.</summary>
    public Lease? LeaseOf(CurrencyPair pair) =>
        leases.GetValueOrDefault(SlotOf(pair, slots)) is { IsHeld: true } lease && lease.Covers(pair) ? lease : null;

    public async Task RunAsync(CancellationToken stopping) =>
        await await Task.WhenAny(failed.Task, Threads.Run($"group {group}", () => Member.Run(held => Hold(held, stopping), stopping)));

    private void Hold(IReadOnlySet<int> partitions, CancellationToken stopping)
    {
        // More partitions move pairs between them, so every lease ends.
        var count = slotCount();
        foreach (var slot in held.Keys.Where(slot => count != slots || !partitions.Contains(slot)).ToList())
        {
            held.Remove(slot, out var loss);
            loss!.Cancel();
            loss.Dispose();
            leases.TryRemove(slot, out _);
        }
        slots = count;
        List<(int Slot, Lease Lease)> gained = [];
        foreach (var slot in partitions.Where(slot => slot < count && !held.ContainsKey(slot)))
        {
            var loss = held[slot] = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            gained.Add((slot, new(pair => Scope(pair) && SlotOf(pair, count) == slot, () => Member.IsStalled, loss.Token)));
        }
        if (gained.Count == 0)
            return;
        LogGained(cluster.Logger, group, held.Count, count);
        _ = Task.Run(() => ActivateAsync(gained, stopping), CancellationToken.None);
    }

    private async Task ActivateAsync(List<(int Slot, Lease Lease)> gained, CancellationToken stopping)
    {
        try
        {
            await Task.WhenAll(tables.Select(table => table.CatchUpAsync(stopping)));
            foreach (var (slot, lease) in gained.Where(gain => !gain.Lease.Lost.IsCancellationRequested))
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
