using System.Collections.Immutable;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>A trade that pays on each of its fixing dates.</summary>
public abstract record ScheduledTrade : Trade
{
    private protected ScheduledTrade()
    {
    }

    /// <summary>The fixing dates, rising, past ones included. At most 2,000.</summary>
    public required ImmutableArray<DateOnly> Fixings { get; init; }

    internal override ImmutableArray<DateOnly> FixingDates => Fixings;
}

/// <summary>Buys or sells a notional of the foreign currency at the strike on each fixing, settled in domestic cash.</summary>
public abstract record ForwardStripTrade : ScheduledTrade
{
    private protected ForwardStripTrade()
    {
    }

    /// <summary>What the holder does with the foreign currency.</summary>
    public required TradeSide Side { get; init; }

    /// <summary>The strike.</summary>
    public required double Strike { get; init; }

    /// <summary>Multiplies the notional on a fixing where the holder loses. Default 1.</summary>
    public double? Gearing { get; init; }

    /// <summary>A fixing at or beyond this level, seen from the strike, ends the trade and pays nothing.</summary>
    public double? KnockOut { get; init; }

    internal override string? Problem() =>
        TradeRules.Named("side", Side) ?? TradeRules.Level("strike", Strike) ?? TradeRules.Gearing(Gearing)
        ?? TradeRules.Level("knockOut", KnockOut) ?? (KnockOut == Strike ? "'knockOut' must lie above or below 'strike'." : null);
}

/// <summary>A strip of forwards that runs to its last fixing unless it is knocked out.</summary>
public sealed record AccumulatorTrade : ForwardStripTrade;

/// <summary>A target redemption note: a strip of forwards that ends once the holder's gains reach a target.</summary>
public sealed record TarnTrade : ForwardStripTrade
{
    /// <summary>The sum of gains that ends the trade, in units of the exchange rate. Losses do not count against it.</summary>
    public required double Target { get; init; }

    /// <summary>What the fixing that reaches the target pays.</summary>
    public required LastPayment LastPayment { get; init; }

    /// <summary>Gains from before the first of the listed fixings, in units of the exchange rate. Default 0.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double Accrued { get; init; }

    internal override string? Problem() =>
        base.Problem() ?? TradeRules.Level("target", Target) ?? TradeRules.Named("lastPayment", LastPayment)
        ?? TradeRules.Within("accrued", Accrued, 0, TradeRules.MaxLevel);
}

/// <summary>
/// A non-callable power reverse dual-currency note on a domestic notional. Each fixing pays the yearly rate
/// foreignCoupon × S / initialRate − domesticCoupon, within the floor and the cap, for the Act/365 period just ended.
/// </summary>
public sealed record PrdcTrade : ScheduledTrade
{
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

    internal override string? Problem() =>
        TradeRules.Level("initialRate", InitialRate) ?? TradeRules.Decimal("foreignCoupon", ForeignCoupon)
        ?? TradeRules.Decimal("domesticCoupon", DomesticCoupon) ?? TradeRules.Decimal("floor", Floor)
        ?? TradeRules.Decimal("cap", Cap) ?? (Cap < Floor ? $"'cap' ({Cap}) must not be below 'floor' ({Floor})." : null)
        ?? (Start >= Fixings[0] ? "'start' must be before the first fixing." : null);
}

/// <summary>What the holder does with the foreign currency.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<TradeSide>))]
public enum TradeSide
{
    /// <summary>Buys it at the strike, and so receives spot − strike.</summary>
    Buy,

    /// <summary>Sells it at the strike, and so receives strike − spot.</summary>
    Sell,
}

/// <summary>What a TARN pays on the fixing that reaches its target.</summary>
[JsonConverter(typeof(CamelCaseEnumConverter<LastPayment>))]
public enum LastPayment
{
    /// <summary>Nothing.</summary>
    None,

    /// <summary>What was left of the target.</summary>
    Exact,

    /// <summary>The whole gain.</summary>
    Full,
}
