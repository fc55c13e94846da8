using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Messaging.State;

namespace LsvStream.Publisher.Book;

/// <summary>A trade's present life, as far as the log of the trades topic shows it.</summary>
/// <param name="BookedAt">The timestamp of its first version that is left.</param>
/// <param name="FormerEnd">When the id was last removed or on another pair; null if the log shows neither.</param>
internal readonly record struct TradeLife(DateTimeOffset BookedAt, DateTimeOffset? FormerEnd);

/// <summary>Tells a rebooking from an amendment among the records of a restore. Not thread-safe.</summary>
internal sealed class RestoredLives
{
    private readonly Dictionary<string, List<Version>> versions = [];

    public void Note(TopicEntry<Trade> entry)
    {
        versions.TryAdd(entry.Key, []);
        versions[entry.Key].Add(new(entry.Record.Timestamp, entry.Value?.Pair));
    }

    /// <summary>The life that ends in this version. The id's other versions are then forgotten.</summary>
    public TradeLife Take(TopicEntry<Trade> standing)
    {
        versions.Remove(standing.Key, out var all);
        var sentAt = standing.Record.Timestamp;
        var earlier = (all ?? []).FindAll(version => version.SentAt <= sentAt);
        var formerEnd = earlier.Where(version => version.Pair != standing.Value?.Pair)
            .Max(version => (DateTimeOffset?)version.SentAt);
        var since = earlier.Select(version => version.SentAt).Where(time => !(time <= formerEnd));
        return new(since.Append(sentAt).Min(), formerEnd);
    }

    /// <summary>A record of a trade. A tombstone has no pair.</summary>
    private readonly record struct Version(DateTimeOffset SentAt, CurrencyPair? Pair);
}
