using LsvStream.Messaging.Client;

namespace LsvStream.Messaging.State;

/// <summary>Keeps a removed key removed, on a topic that others write.</summary>
/// <remarks>
/// After a topic grows, a key's tombstone can fall in another partition than its value. Kafka cleans the tombstone up
/// and keeps the value. A tombstone of ours beside that value could land on top of a rebooking, so the removal is kept
/// on a topic of our own. Every instance that sees it writes it, and the copies are the same.
/// </remarks>
internal sealed class RemovalLedger<T>(
    Topic<T> topic, TopicTable<Removal> removals, TopicWriter writer, KafkaCluster cluster)
    where T : class
{
    private Dictionary<string, long> removedThrough = [];

    /// <summary>Waits for the removals that have been kept so far.</summary>
    public void Restore(CancellationToken stopping)
    {
        cluster.Traffic.ExpectWrites(Topics.Removals);
        removals.Replaced += () => Mend(stopping);
        removals.Restored.Wait(stopping);
        removedThrough = removals.Entries
            .Select(entry => entry.Value!)
            .Where(removal => removal.Topic == topic.Suffix)
            .GroupBy(removal => removal.Key, removal => removal.Through)
            .ToDictionary(key => key.Key, key => key.Max());
    }

    /// <summary>Whether the record is a value that a later tombstone removed.</summary>
    public bool HasRemoved(TopicRecord record) =>
        record is { Key: { } key, Value: not null }
        && removedThrough.TryGetValue(key, out var through) && record.Timestamp.ToUnixTimeMilliseconds() <= through;

    /// <summary>Keeps the removal, in the background, unless it has been kept or there is no topic for it.</summary>
    public void Keep(TopicEntry<T> tombstone, CancellationToken stopping)
    {
        var through = tombstone.Strays.Max(stray => stray.Timestamp).ToUnixTimeMilliseconds();
        var removal = new Removal(topic.Suffix, tombstone.Key, through);
        if (removals.Find(removal.Id) is not { IsLost: false })
            _ = writer.WriteAsync(Topics.Removals, removal.Id, Removal.Serialize(removal), null, stopping);
    }

    /// <summary>Writes again the removals that their topic has lost.</summary>
    private void Mend(CancellationToken stopping)
    {
        foreach (var lost in removals.Entries.Where(entry => entry.IsLost && entry.Value!.Topic == topic.Suffix))
            _ = writer.WriteAsync(Topics.Removals, lost.Key, lost.Record.Value, null, stopping);
    }
}
