using System.Collections.Immutable;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>
/// A power reverse dual-currency note on a domestic notional. Each fixing pays the yearly rate
/// foreignCoupon × S / initialRate − domesticCoupon, within the floor and the cap, for the Act/365 period just ended.
/// </summary>
public sealed record PrdcTrade : ScheduledTrade
{
    /// <summary>Monthly for over 30 years. Each takes a regression, and memory for all its paths.</summary>
    private const int MaxCallDates = 400;

    /// <summary>When the first coupon starts to accrue.</summary>
    public required DateOnly Start { get; init; }

    /// <summary>The exchange rate that the foreign coupon is scaled by.</summary>
    public required double InitialRate { get; init; }

    /// <summary>The foreign coupon rate, as a decimal.</summary>
    public required double ForeignCoupon { get; init; }

    /// <summary>The domestic coupon rate, as a decimal.</summary>
    public required double DomesticCoupon { get; init; }

    /// <summary>The lowest coupon rate. Default 0.</summary>
    public double Floor { get; init; }

    /// <summary>The highest coupon rate, if any.</summary>
    public double? Cap { get; init; }

    /// <summary>Leaves out the notional, which is otherwise repaid with the last coupon.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool CouponsOnly { get; init; }

    /// <summary>The fixing dates on which the issuer may end the note, paying that coupon and the notional.</summary>
    public ImmutableArray<DateOnly>? CallDates { get; init; }

    /// <summary>The call date on which the issuer has ended the note, or has given notice that it will.</summary>
    public DateOnly? CalledOn { get; init; }

    /// <summary>Whether the note was bought or sold. Default: as the sign of the notional says.</summary>
    public TradeSide? Side { get; init; }

    internal override TradeSide? LongOrShort => Side;

    private protected override Currency UnitCurrency => Pair.Domestic;

    private protected override double NotionalRate => InitialRate;

    internal override string? Problem() =>
        TradeRules.Level("initialRate", InitialRate)
        ?? TradeRules.Decimal("foreignCoupon", ForeignCoupon)
        ?? TradeRules.Decimal("domesticCoupon", DomesticCoupon)
        ?? TradeRules.Decimal("floor", Floor)
        ?? TradeRules.Decimal("cap", Cap)
        ?? TradeRules.When(Cap < Floor, $"'cap' ({Cap}) must not be below 'floor' ({Floor}).")
        ?? TradeRules.When(Start >= Fixings[0], "'start' must be before the first fixing.")
        ?? CallProblem();

    internal override T Match<T>(IProductCases<T> cases) => cases.Of(this);

    private string? CallProblem()
    {
        var calls = CallDates is { IsDefault: false } given ? given : [];
        if (calls.Length > MaxCallDates)
            return $"'callDates' may list at most {MaxCallDates} dates.";
        if (calls.Except(Fixings).ToList() is [var stray, ..])
            return $"'callDates' must be among the fixings, but {stray:O} is not.";
        return TradeRules.When(
            CalledOn is { } called && !calls.Contains(called), "'calledOn' must be one of the 'callDates'.");
    }
}

[JsonDerivedType(typeof(PrdcTrade), "prdc")]
public abstract partial record Trade;

internal partial interface IProductCases<out T>
{
    T Of(PrdcTrade trade);
}
