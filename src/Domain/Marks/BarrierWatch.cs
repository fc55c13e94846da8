using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace LsvStream.Domain.Marks;

/// <summary>The range of spot over a barrier trade's life. Each mark carries it, so it outlives the service.</summary>
public sealed record BarrierWatch
{
    /// <summary>When the trade first reached Kafka.</summary>
    public required DateTimeOffset BookedAt { get; init; }

    /// <summary>The trade's own start in quote time, if it gave one.</summary>
    public DateTimeOffset? TradeTime { get; init; }

    /// <summary>
    /// The time of the last spot quote before the booking. A late quote from before it does not count.
    /// </summary>
    public DateTimeOffset? QuoteTimeAtBooking { get; init; }

    /// <summary>The highest spot seen; null before the first.</summary>
    public double? High { get; init; }

    /// <summary>The lowest spot seen; null before the first.</summary>
    public double? Low { get; init; }

    /// <summary>The time of the earliest tick that is known to have reached a barrier.</summary>
    public DateTimeOffset? TouchedAt { get; init; }

    /// <summary>Whether the record of spot leaves out some of the trade's life.</summary>
    public bool HasGap { get; init; }

    /// <summary>The quote time up to which the record has been read. Release 1.0 did not write it.</summary>
    [JsonInclude]
    internal DateTimeOffset? SeenUntil { get; init; }

    /// <summary>The few ticks that decide the range, voided ones too, so that a void can come or go later.</summary>
    [JsonInclude]
    internal ImmutableArray<WatchedTick>? Ticks { get; init; }

    /// <summary>Whether the only gap may close: what a voided tick hid, or the wait for a tick stamped ahead.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool GapIsVoid { get; init; }
}

/// <summary>A spot tick that a watch remembers.</summary>
/// <param name="Time">Its quote time.</param>
/// <param name="Rate">The spot.</param>
/// <param name="Undated">Release 1.0 kept no times: the tick came at or before <paramref name="Time"/>.</param>
internal readonly record struct WatchedTick(
    DateTimeOffset Time,
    double Rate,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool Undated = false);
