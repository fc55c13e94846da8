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

    /// <summary>When the barriers are seen. Default continuous.</summary>
    public BarrierMonitoring? Monitoring { get; init; }

    /// <summary>The date at whose cut watching starts. Default: it starts with the trade.</summary>
    public DateOnly? WindowStart { get; init; }

    /// <summary>The date at whose cut watching ends. Default: the expiry.</summary>
    public DateOnly? WindowEnd { get; init; }

    /// <summary>When a one-touch, or a knock-out's rebate, is paid. Default at expiry.</summary>
    public PaymentTime? PayAt { get; init; }

    /// <summary>Whether a barrier is already known to have been touched.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Touched { get; init; }

    /// <summary>When it was touched, if that is known. It needs <see cref="Touched"/>.</summary>
    public DateTimeOffset? TouchedAt { get; init; }

    /// <summary>The quote time from which spot ticks count. Default: from when the trade reached Kafka.</summary>
    public DateTimeOffset? TradeTime { get; init; }

    /// <summary>The barriers whose touch would still change the trade.</summary>
    internal virtual IEnumerable<BarrierLevel> Barriers =>
        Touched || IsSeenAtExpiry ? [] : BarrierLevel.Around(Lower, Upper);

    internal bool IsSeenAtExpiry => Monitoring == BarrierMonitoring.Expiry;

    /// <summary>Whether any of its barriers is watched continuously.</summary>
    private protected virtual bool IsWatched => !IsSeenAtExpiry;

    /// <summary>Whether a touch is what earns its payout or rebate, which can then be paid at once.</summary>
    private protected virtual bool PaysForTouch => true;

    /// <summary>When spot ticks count; null when only the expiry's fixing does.</summary>
    internal WatchPeriod? WatchPeriod(Cut pairCut) => IsWatched
        ? new(WindowStart is { } start ? CutOn(start, pairCut) : null, CutOn(WindowEnd ?? Expiry, pairCut))
        : null;

    internal bool IsTouchedAt(double spot) => Barriers.Any(barrier => barrier.IsReachedBy(spot));

    /// <summary>The trade once spot has ticked, inside its watch period. Give the ticks in the order of time.</summary>
    internal BarrierTrade After(DateTimeOffset time, double spot) => Seen(spot, spot, time);

    /// <summary>The trade once spot has had this range in its watch period; itself if that touches nothing.</summary>
    /// <param name="high">The highest spot, if any was seen.</param>
    /// <param name="low">The lowest.</param>
    /// <param name="touchedAt">The first tick through <see cref="Upper"/> or <see cref="Lower"/>, if known.</param>
    internal virtual BarrierTrade Seen(double? high, double? low, DateTimeOffset? touchedAt)
    {
        var touches = !Touched && !IsSeenAtExpiry && (high >= Upper || low <= Lower);
        return touches ? this with { Touched = true, TouchedAt = touchedAt } : this;
    }

    internal override string? Problem() =>
        TradeRules.Range("lower", Lower, "upper", Upper)
        ?? TradeRules.When(TouchedAt is not null && !Touched, "'touchedAt' needs 'touched' to be true.")
        ?? TradeRules.Named("monitoring", Monitoring ?? default)
        ?? TradeRules.Named("payAt", PayAt ?? default)
        ?? WindowProblem()
        ?? (PayAt == PaymentTime.Touch ? PaymentProblem() : null);

    private string? WindowProblem() =>
        TradeRules.When(WindowEnd > Expiry, "'windowEnd' must not be after 'expiry'.")
        ?? TradeRules.When(WindowStart >= (WindowEnd ?? Expiry), "'windowStart' must be before the window's end.")
        ?? TradeRules.When(
            !IsWatched && (WindowStart ?? WindowEnd) is not null,
            "'monitoring' is expiry, so it can have no 'windowStart' or 'windowEnd'.");

    private string? PaymentProblem() =>
        TradeRules.When(!PaysForTouch, "'payAt' is touch, but this product pays nothing for a touch.")
        ?? TradeRules.When(IsSeenAtExpiry, "'payAt' is touch, but 'monitoring' is expiry.");
}
