using System.Text.Json.Serialization;
using LsvStream.Domain.Conventions;

namespace LsvStream.Domain.Trades;

/// <summary>A trade with one or two barriers, by default watched to its cut. Reaching a barrier touches it.</summary>
public abstract record BarrierTrade : ExpiringTrade
{
    private protected BarrierTrade()
    {
    }

    /// <summary>The upper barrier, if any.</summary>
    public double? Upper { get; init; }

    /// <summary>The lower barrier, if any.</summary>
    public double? Lower { get; init; }

    /// <summary>Whether a barrier is already known to have been touched.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Touched { get; init; }

    /// <summary>When it was touched, if that is known. It needs <see cref="Touched"/>.</summary>
    public DateTimeOffset? TouchedAt { get; init; }

    /// <summary>The quote time from which spot ticks count. Default: from when the trade reached Kafka.</summary>
    public DateTimeOffset? TradeTime { get; init; }

    /// <summary>The barriers whose touch would still change the trade.</summary>
    internal virtual IEnumerable<BarrierLevel> Barriers => Touched ? [] : BarrierLevel.Around(Lower, Upper);

    /// <summary>When spot ticks count; null when only the expiry's fixing does.</summary>
    internal WatchPeriod? WatchPeriod(Cut pairCut) => new(From: null, CutOn(Expiry, pairCut));

    internal bool IsTouchedAt(double spot) => Barriers.Any(barrier => barrier.IsReachedBy(spot));

    /// <summary>The trade once spot has ticked, inside its watch period. Give the ticks in the order of time.</summary>
    internal BarrierTrade After(DateTimeOffset time, double spot) => Seen(spot, spot, time);

    /// <summary>The trade once spot has had this range in its watch period; itself if that touches nothing.</summary>
    /// <param name="high">The highest spot, if any was seen.</param>
    /// <param name="low">The lowest.</param>
    /// <param name="touchedAt">The first tick through <see cref="Upper"/> or <see cref="Lower"/>, if known.</param>
    internal virtual BarrierTrade Seen(double? high, double? low, DateTimeOffset? touchedAt) =>
        !Touched && (high >= Upper || low <= Lower) ? this with { Touched = true, TouchedAt = touchedAt } : this;

    internal override string? Problem() =>
        TradeRules.Range("lower", Lower, "upper", Upper)
        ?? TradeRules.When(TouchedAt is not null && !Touched, "'touchedAt' needs 'touched' to be true.");
}
