using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>A trade with one or two barriers, watched continuously to its expiry. Reaching a barrier touches it.</summary>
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

    /// <summary>The quote time from which the service counts spot ticks. Default: from when the trade reached Kafka.</summary>
    public DateTimeOffset? TradeTime { get; init; }

    internal bool IsTouchedAt(double spot) => spot >= Upper || spot <= Lower;

    internal override string? Problem() =>
        Upper is null && Lower is null ? "it needs a barrier: give 'upper', 'lower' or both."
        : TradeRules.Level("upper", Upper) ?? TradeRules.Level("lower", Lower)
        ?? (Lower >= Upper ? $"'lower' ({Lower}) must be below 'upper' ({Upper})." : null);
}

/// <summary>Pays the notional at expiry, or nothing, by whether a barrier was touched.</summary>
public abstract record TouchTrade : BarrierTrade
{
    private protected TouchTrade()
    {
    }

    /// <summary>The currency of the notional and of the mark: either of the pair's. Default domestic.</summary>
    public Currency? PayoutCurrency { get; init; }

    internal override Currency ValueCurrency => PayoutCurrency ?? Pair.Domestic;
}

/// <summary>Pays the notional at expiry if a barrier was touched.</summary>
public sealed record OneTouchTrade : TouchTrade;

/// <summary>Pays the notional at expiry if no barrier was touched.</summary>
public sealed record NoTouchTrade : TouchTrade;

/// <summary>A European option on a notional of the foreign currency, which a barrier starts or ends. It has no rebate.</summary>
public abstract record BarrierOptionTrade : BarrierTrade
{
    private protected BarrierOptionTrade()
    {
    }

    /// <summary>A call or a put on the foreign currency.</summary>
    public required OptionType OptionType { get; init; }

    /// <summary>The strike.</summary>
    public required double Strike { get; init; }

    internal override string? Problem() =>
        base.Problem() ?? TradeRules.Named("optionType", OptionType) ?? TradeRules.Level("strike", Strike);
}

/// <summary>An option that a touch cancels.</summary>
public sealed record KnockOutTrade : BarrierOptionTrade;

/// <summary>An option that exists only after a touch.</summary>
public sealed record KnockInTrade : BarrierOptionTrade;
