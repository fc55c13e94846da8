using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Claims;
using LsvStream.Quant.Products.Lifecycle;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Products;

internal sealed partial class Positions
{
    public Result<Position> Of(VanillaTrade trade) =>
        OfLegs(trade, Legs.Vanilla(trade.Strike, SignOf(trade.OptionType), Timeline.Carry()));

    public Result<Position> Of(DigitalTrade trade) =>
        OfLegs(trade, Legs.Digital(Payout(trade), trade.Strike, SignOf(trade.OptionType)));

    private static bool IsValuedInForeign(Trade trade) => trade.ValueCurrency == trade.Pair.Foreign;

    /// <summary>One unit of the currency that the trade is valued in.</summary>
    private static Payment Payout(Trade trade) => Payment.Unit(IsValuedInForeign(trade));

    /// <summary>A trade that is a sum of legs: claims while chance is left, and then an amount that is owed.</summary>
    private Result<Position> OfLegs(ExpiringTrade trade, IEnumerable<Leg> parts)
    {
        var legs = parts.Where(leg => !leg.IsWorthless).ToList();
        var hasFixed = Timeline.HasFixed(trade.Expiry);
        var state = hasFixed ? TradeState.Expired : TradeState.Live;
        bool IsCash(Leg leg) => leg.IsCertain && (IsValuedInForeign(trade) || leg.Payoff.Payment.Foreign == 0);
        if (legs.TrueForAll(IsCash))
            return Owed(trade, state, Sum(legs));
        if (!hasFixed)
        {
            var claims = new ClaimSum([.. legs.Select(leg => ClaimOf(trade, leg))], IsValuedInForeign(trade));
            var onPaths = NeedsTouchTimes(trade) ? null : new ClaimSumPayoff(claims, Timeline.End, Today);
            return new Position(state) { Claims = claims, Future = onPaths };
        }
        var fixing = Timeline.Rate(trade.Expiry);
        if (!fixing.IsSuccess)
            return fixing.Failure;
        var paid = Sum(legs.Where(leg => fixing.Value >= leg.Payoff.From && fixing.Value < leg.Payoff.To));
        if (IsValuedInForeign(trade))
            return Owed(trade, state, paid);
        return Expired(paid.Foreign == 0 ? paid.Domestic : paid.At(fixing.Value * Timeline.Carry()));
    }

    /// <summary>Paths keep only their high and low from today on, so they cannot value such a trade.</summary>
    private static bool NeedsTouchTimes(Trade trade) => trade is BarrierTrade barrier
        && ((barrier.WindowStart ?? barrier.WindowEnd) is not null || barrier.PayAt == PaymentTime.Touch);

    private static Payment Sum(IEnumerable<Leg> legs) => new(
        Domestic: legs.Sum(leg => leg.Weight * leg.Payoff.Payment.Domestic),
        Foreign: legs.Sum(leg => leg.Weight * leg.Payoff.Payment.Foreign));

    /// <summary>Amounts that are certain to be paid at the trade's delivery.</summary>
    private Position Owed(Trade trade, TradeState state, Payment amounts)
    {
        var end = Timeline.End;
        var discounted = new Payment(amounts.Domestic * end.DomesticDiscount, amounts.Foreign * end.ForeignDiscount);
        var isOver = amounts == Payment.None || Timeline.IsPaid(end);
        return InHand(trade, state, discounted) with { IsPaid = isOver };
    }

    /// <summary>Amounts on the spot date, in the currency of the mark. A domestic mark has no foreign amount.</summary>
    private Position InHand(Trade trade, TradeState state, Payment amounts)
    {
        if (!IsValuedInForeign(trade))
            return new(state) { Known = amounts.Domestic };
        var converted = amounts.Domestic / Today.Spot;
        return new(state) { Known = amounts.Foreign + converted, KnownDelta = -converted / Today.Spot };
    }

    private WeightedClaim ClaimOf(ExpiringTrade trade, Leg leg)
    {
        var end = Timeline.End;
        var payment = leg.Payoff.Payment;
        var payoff = leg.Payoff with { Payment = payment with { Foreign = payment.Foreign * Legs.Carry(end) } };
        var claim = new Claim(new(end.Time, end.FixingForward, end.DomesticDiscount), payoff);
        return new(trade is BarrierTrade watched ? WithBarriers(claim, watched, leg) : claim, leg.Weight);
    }
}
