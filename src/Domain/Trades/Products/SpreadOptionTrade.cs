using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>
/// An option on the exchange rate's performance less the domestic floating rate. A call pays a domestic notional times
/// max(S / initialRate − 1 − gearing × L − strike, 0), with the rate L fixed at expiry.
/// </summary>
public sealed record SpreadOptionTrade : ExpiringTrade
{
    internal const int DefaultRateMonths = 3;
    private const int MaxRateMonths = 12;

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

    private protected override Currency UnitCurrency => Pair.Domestic;

    private protected override double NotionalRate => InitialRate;

    internal override string? Problem() =>
        TradeRules.Named("optionType", OptionType)
        ?? TradeRules.Level("initialRate", InitialRate)
        ?? TradeRules.Decimal("strike", Strike)
        ?? TradeRules.Gearing(Gearing)
        ?? TradeRules.Within("rateMonths", RateMonths, 1, MaxRateMonths)
        ?? TradeRules.Decimal("rateFixing", RateFixing);

    internal override T Match<T>(IProductCases<T> cases) => cases.Of(this);
}

[JsonDerivedType(typeof(SpreadOptionTrade), "spreadOption")]
public abstract partial record Trade;

internal partial interface IProductCases<out T>
{
    T Of(SpreadOptionTrade trade);
}
