namespace LsvStream.Domain.Marks;

/// <summary>The range of spot over a barrier trade's life so far. Each mark carries it, so that it outlives the service.</summary>
public sealed record BarrierWatch
{
    /// <summary>When the trade first reached Kafka.</summary>
    public required DateTimeOffset BookedAt { get; init; }

    /// <summary>The trade's own start in quote time, if it gave one.</summary>
    public DateTimeOffset? TradeTime { get; init; }

    /// <summary>The time of the last spot quote before the booking. A quote that arrives late, from before it, does not count.</summary>
    public DateTimeOffset? QuoteTimeAtBooking { get; init; }

    /// <summary>The highest spot seen; null before the first.</summary>
    public double? High { get; init; }

    /// <summary>The lowest spot seen; null before the first.</summary>
    public double? Low { get; init; }

    /// <summary>Whether some days went unseen, because no publisher ran for longer than the record of spot lasts.</summary>
    public bool HasGap { get; init; }
}
