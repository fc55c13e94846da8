using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Products.Lifecycle;

/// <summary>Products that one fixing settles.</summary>
internal static class EuropeanPositions
{
    public static Result<Position> Vanilla(ExpiringTrade trade, double strike, OptionType type, Today today) =>
        today.HasFixed(trade, trade.Expiry)
            ? Expired(trade, rate => Math.Max(0, Sign(type) * (rate - strike)))
            : new Position(TradeState.Live, Future: new VanillaPayoff(today.DaysTo(trade.Expiry), strike, Sign(type)));

    public static Result<Position> Digital(DigitalTrade trade, Today today)
    {
        if (today.HasFixed(trade, trade.Expiry))
            return Expired(trade, rate => rate >= trade.Strike == (trade.OptionType == OptionType.Call) ? 1 : 0);
        var cash = Cash(trade, today);
        return new Position(
            TradeState.Live, Future: new DigitalPayoff(cash, trade.Strike, Sign(trade.OptionType), today.Deviation(cash.LastDay)));
    }

    public static Result<Position> Spread(SpreadOptionTrade trade, Today today)
    {
        var (day, months, gearing, sign) = (today.DaysTo(trade.Expiry), trade.RateMonths ?? 3, trade.Gearing ?? 1, Sign(trade.OptionType));
        if (!today.HasFixed(trade, trade.Expiry))
            return new Position(TradeState.Live, Future: new SpreadPayoff(day, months, trade.InitialRate, gearing, trade.Strike, sign));
        if (day < 0 && trade.RateFixing is null)
            return Failure.MissingData($"The {trade.Pair.Domestic} floating rate of {trade.Expiry:O} is missing: give it as 'rateFixing'.");
        var term = months / 12.0;
        var floating = trade.RateFixing ?? (1 / today.Domestic.Discount(term) - 1) / term;
        return Expired(trade, rate => Math.Max(0, sign * (rate / trade.InitialRate - 1 - gearing * floating - trade.Strike)));
    }

    /// <summary>One unit of the trade's own currency at its expiry.</summary>
    public static CashPayoff Cash(ExpiringTrade trade, Today today) =>
        new(today.DaysTo(trade.Expiry), trade.ValueCurrency == trade.Pair.Foreign, today.Spot);

    private static int Sign(OptionType type) => type == OptionType.Call ? 1 : -1;

    private static Result<Position> Expired(ExpiringTrade trade, Func<double, double> payout)
    {
        var fixing = Today.Fixing(trade, trade.Expiry);
        return fixing.IsSuccess ? new Position(TradeState.Expired, payout(fixing.Value)) : fixing.Failure;
    }
}
