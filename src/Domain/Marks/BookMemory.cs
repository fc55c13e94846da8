using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace LsvStream.Domain.Marks;

/// <summary>What the publisher must know of a trade after a restart, and could not learn from other topics.</summary>
internal sealed record BookMemory
{
    /// <summary>The last good terms, which compaction or a lost topic can take from the trades topic.</summary>
    public JsonElement? Terms { get; init; }

    /// <summary>The id of the trades topic that the trade was read from.</summary>
    public string? TopicId { get; init; }

    /// <summary>Whether the trades topic has lost the trade.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Lost { get; init; }

    /// <summary>The spot that stood at each cut whose fixing has not arrived.</summary>
    public ImmutableSortedDictionary<DateOnly, WatchedTick>? SpotsAtCut { get; init; }

    /// <summary>The fixings that the day's spot contradicted. The record of that day does not last.</summary>
    public ImmutableSortedDictionary<DateOnly, double>? SuspectFixings { get; init; }
}
