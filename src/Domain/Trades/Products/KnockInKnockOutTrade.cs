using System.Text.Json.Serialization;

namespace LsvStream.Domain.Trades;

/// <summary>
/// An option that exists only after a knock-in barrier is touched. A touch of <see cref="BarrierTrade.Upper"/> or
/// <see cref="BarrierTrade.Lower"/> cancels it, before that or after.
/// </summary>
public sealed record KnockInKnockOutTrade : BarrierOptionTrade
{
    /// <summary>The knock-in barrier above spot, if any.</summary>
    public double? KnockInUpper { get; init; }

    /// <summary>The knock-in barrier below spot, if any.</summary>
    public double? KnockInLower { get; init; }

    /// <summary>When the knock-in barriers are seen. Default: as the knock-out barriers are.</summary>
    public BarrierMonitoring? KnockInMonitoring { get; init; }

    /// <summary>Whether a knock-in barrier is already known to have been touched.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool KnockedIn { get; init; }

    internal bool KnocksInAtExpiry => (KnockInMonitoring ?? Monitoring) == BarrierMonitoring.Expiry;

    internal override IEnumerable<BarrierLevel> Barriers => Touched || KnockedIn || KnocksInAtExpiry
        ? base.Barriers
        : base.Barriers.Concat(BarrierLevel.Around(KnockInLower, KnockInUpper));

    private protected override bool IsWatched => base.IsWatched || !KnocksInAtExpiry;

    internal override BarrierTrade Seen(double? high, double? low, DateTimeOffset? touchedAt)
    {
        var seen = (KnockInKnockOutTrade)base.Seen(high, low, touchedAt);
        var knocksIn = !KnockedIn && !KnocksInAtExpiry && (high >= KnockInUpper || low <= KnockInLower);
        return knocksIn ? seen with { KnockedIn = true } : seen;
    }

    internal override string? Problem() =>
        base.Problem()
        ?? TradeRules.Range("knockInLower", KnockInLower, "knockInUpper", KnockInUpper)
        ?? TradeRules.Named("knockInMonitoring", KnockInMonitoring ?? default);

    internal override T Match<T>(IProductCases<T> cases) => cases.Of(this);
}

[JsonDerivedType(typeof(KnockInKnockOutTrade), "knockInKnockOut")]
public abstract partial record Trade;

internal partial interface IProductCases<out T>
{
    T Of(KnockInKnockOutTrade trade);
}
