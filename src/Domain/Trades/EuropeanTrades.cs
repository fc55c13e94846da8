using System.Collections.Immutable;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>A trade with one payment, at its expiry.</summary>
public abstract record ExpiringTrade : Trade
{
    private protected ExpiringTrade()
    {
    }

    /// <summary>The expiry date.</summary>
    public required DateOnly Expiry { get; init; }

    internal override ImmutableArray<DateOnly> FixingDates => [Expiry];
}

/// <summary>A European option on a notional of the foreign currency.</summary>
public sealed record VanillaTrade : ExpiringTrade
{
    /// <summary>A call or a put on the foreign currency.</summary>
    public required OptionType OptionType { get; init; }

    /// <summary>The strike.</summary>
    public required double Strike { get; init; }

    internal override string? Problem() => TradeRules.Named("optionType", OptionType) ?? TradeRules.Level("strike", Strike);
}

/// <summary>Pays the notional if the expiry fixing is above the strike (a call) or below it (a put).</summary>
public sealed record DigitalTrade : ExpiringTrade
{
    /// <summary>A call or a put on the foreign currency.</summary>
    public required OptionType OptionType { get; init; }

    /// <summary>The strike. A fixing exactly on it pays the call.</summary>
    public required double Strike { get; init; }

    /// <summary>The currency of the notional and of the mark: either of the pair's. Default domestic.</summary>
    public Currency? PayoutCurrency { get; init; }

    internal override Currency ValueCurrency => PayoutCurrency ?? Pair.Domestic;

    internal override string? Problem() => TradeRules.Named("optionType", OptionType) ?? TradeRules.Level("strike", Strike);
}

/// <summary>
/// An option on the exchange rate's performance less the domestic floating rate. A call pays a domestic notional times
/// max(S / initialRate − 1 − gearing × L − strike, 0), with the rate L fixed at expiry.
/// </summary>
public sealed record SpreadOptionTrade : ExpiringTrade
{
    /// <summary>A call or a put on the spread.</summary>
    public required OptionType OptionType { get; init; }

    /// <summary>The exchange rate that performance is measured from.</summary>
    public required double InitialRate { get; init; }

    /// <summary>The strike of the spread, as a decimal. Default 0.</summary>
    public double Strike { get; init; }

    /// <summary>Multiplies the floating rate. Default 1.</summary>
    public double? Gearing { get; init; }

    /// <summary>The term of the simply compounded floating rate, in months. Default 3.</summary>
    public int? RateMonths { get; init; }

    /// <summary>The floating rate as it fixed; needed once the expiry has passed.</summary>
    public double? RateFixing { get; init; }

    internal override string? Problem() =>
        TradeRules.Named("optionType", OptionType) ?? TradeRules.Level("initialRate", InitialRate)
        ?? TradeRules.Decimal("strike", Strike) ?? TradeRules.Gearing(Gearing)
        ?? TradeRules.Within("rateMonths", RateMonths, 1, 12) ?? TradeRules.Decimal("rateFixing", RateFixing);
}

/// <summary>Which way an option pays.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<OptionType>))]
public enum OptionType
{
    /// <summary>Above the strike.</summary>
    Call,

    /// <summary>Below the strike.</summary>
    Put,
}
