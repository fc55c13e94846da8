using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Products.Lifecycle;

/// <summary>Products with continuously watched barriers.</summary>
internal static class BarrierPositions
{
    public static Result<Position> Touch(TouchTrade trade, Today today)
    {
        var paysOnTouch = trade is OneTouchTrade;
        var bond = today.Bond(trade.ValueCurrency == trade.Pair.Foreign, today.DaysTo(trade.Expiry));
        if (IsTouched(trade, today))
            return new Position(TradeState.Touched, paysOnTouch ? bond : 0);
        return today.HasFixed(trade, trade.Expiry)
            ? new Position(TradeState.Expired, paysOnTouch ? 0 : 1)
            : Watched(trade, EuropeanPositions.Cash(trade, today), paysOnTouch, today);
    }

    public static Result<Position> Option(BarrierOptionTrade trade, Today today)
    {
        bool knocksIn = trade is KnockInTrade, touched = IsTouched(trade, today), expired = today.HasFixed(trade, trade.Expiry);
        if (touched && !knocksIn)
            return new Position(TradeState.KnockedOut);
        if (expired && knocksIn && !touched)
            return new Position(TradeState.Expired);
        var vanilla = EuropeanPositions.Vanilla(trade, trade.Strike, trade.OptionType, today);
        return expired ? vanilla
            : touched ? vanilla.Value with { State = TradeState.KnockedIn }
            : Watched(trade, vanilla.Value.Future!, knocksIn, today);
    }

    private static Position Watched(BarrierTrade trade, Payoff inner, bool paysOnTouch, Today today) => new(
        TradeState.Live,
        Future: new BarrierPayoff(inner, trade.Lower, trade.Upper, paysOnTouch, today.Spot, today.Deviation(inner.LastDay)));

    /// <summary>Spot counts until the expiry has fixed; the expiry's fixing is the last rate that does.</summary>
    private static bool IsTouched(BarrierTrade trade, Today today) => trade.Touched || (today.HasFixed(trade, trade.Expiry)
        ? Today.Fixing(trade, trade.Expiry) is { IsSuccess: true } last && trade.IsTouchedAt(last.Value)
        : trade.IsTouchedAt(today.Spot));
}
