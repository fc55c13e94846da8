using LsvStream.Domain.Conventions;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Claims;
using LsvStream.Quant.Products.Lifecycle;
using Barrier = LsvStream.Quant.Claims.Barrier;

namespace LsvStream.Quant.Products;

internal sealed partial class Positions
{
    public Result<Position> Of(OneTouchTrade trade) => EndedByTouch(trade, [], Payout(trade), TradeState.Touched);

    public Result<Position> Of(NoTouchTrade trade) =>
        EndedByTouch(trade, Legs.Cash(Payout(trade)), Payment.None, TradeState.Touched);

    public Result<Position> Of(KnockOutTrade trade) => KnockOut(trade, VanillaOf(trade));

    public Result<Position> Of(KnockInTrade trade) => KnockIn(trade, VanillaOf(trade));

    public Result<Position> Of(DigitalKnockOutTrade trade) => KnockOut(trade, DigitalOf(trade));

    public Result<Position> Of(DigitalKnockInTrade trade) => KnockIn(trade, DigitalOf(trade));

    public Result<Position> Of(KnockInKnockOutTrade trade)
    {
        var start = RangeOf(trade, trade.KnockInLower, trade.KnockInUpper, trade.KnockedIn, trade.KnocksInAtExpiry);
        return KnockedInIf(start.IsTouched, KnockOut(trade, start.IfTouched(VanillaOf(trade))));
    }

    private static Leg[] DigitalOf(DigitalBarrierTrade trade) =>
        Legs.Digital(Payout(trade), trade.Strike, SignOf(trade.OptionType));

    private static Payment RebateOf(BarrierOptionTrade trade) =>
        new(Domestic: (trade.Rebate ?? 0) / trade.UnitsPerNotional, Foreign: 0);

    private static Result<Position> KnockedInIf(bool isTouched, Result<Position> position) =>
        isTouched && position is { IsSuccess: true, Value.State: TradeState.Live }
            ? position.Value with { State = TradeState.KnockedIn }
            : position;

    private Leg[] VanillaOf(BarrierOptionTrade trade) =>
        Legs.Vanilla(trade.Strike, SignOf(trade.OptionType), Timeline.Carry());

    private Result<Position> KnockOut(BarrierOptionTrade trade, Leg[] option) =>
        EndedByTouch(trade, option, RebateOf(trade), TradeState.KnockedOut);

    private Result<Position> KnockIn(BarrierOptionTrade trade, Leg[] option)
    {
        var range = RangeOf(trade);
        var position = OfLegs(trade, [.. range.IfTouched(option), .. range.IfInside(Legs.Cash(RebateOf(trade)))]);
        return KnockedInIf(range.IsTouched, position);
    }

    /// <summary>Legs that a touch cancels, for a payment at once or at delivery.</summary>
    private Result<Position> EndedByTouch(BarrierTrade trade, Leg[] legs, Payment forTouch, TradeState ended)
    {
        var range = RangeOf(trade);
        var paysAtOnce = trade.PayAt == PaymentTime.Touch;
        if (range.IsTouched && paysAtOnce)
            return InHand(trade, ended, forTouch) with { IsPaid = DayOfTouch(trade) < Today.Date };
        if (range.IsTouched)
            return Owed(trade, ended, forTouch);
        var rebate = paysAtOnce ? range.AtTouch(forTouch) : range.IfTouched(Legs.Cash(forTouch));
        return OfLegs(trade, [.. range.IfInside(legs), .. rebate]);
    }

    /// <summary>A touch that is stated without its time is from before the trade was booked.</summary>
    private DateOnly DayOfTouch(BarrierTrade trade) =>
        trade.TouchedAt is { } time ? FxDay.ValuationDate(time)
        : trade.Touched ? DateOnly.MinValue
        : Timeline.HasFixed(trade.Expiry) ? trade.Expiry
        : Today.ModelClock.Today;

    private BarrierRange RangeOf(BarrierTrade trade) =>
        RangeOf(trade, trade.Lower, trade.Upper, trade.Touched, trade.IsSeenAtExpiry);

    private BarrierRange RangeOf(BarrierTrade trade, double? lower, double? upper, bool isTouched, bool isSeenAtExpiry)
    {
        var rate = isSeenAtExpiry ? RateAtExpiry(trade) : RateInWindow(trade);
        if (isTouched || rate <= lower || rate >= upper)
            return new(lower, upper, RangeState.Touched);
        if (isSeenAtExpiry)
            return new(lower, upper, rate is null ? RangeState.SeenAtExpiry : RangeState.Survived);
        return new(lower, upper, HasClosed(trade) ? RangeState.Survived : RangeState.Watched);
    }

    /// <summary>Null before the expiry has fixed, and if its rate is missing, which its legs then report.</summary>
    private double? RateAtExpiry(BarrierTrade trade) =>
        Timeline.HasFixed(trade.Expiry) && Timeline.Rate(trade.Expiry) is { IsSuccess: true } rate ? rate.Value : null;

    /// <summary>The latest rate known to be from inside the window: spot while it is open, then its last cut.</summary>
    private double? RateInWindow(BarrierTrade trade)
    {
        var end = trade.WindowEnd ?? trade.Expiry;
        if (Timeline.HasFixed(end) && Timeline.RateAtCut(end) is { } last)
            return last;
        var hasOpened = trade.WindowStart is not { } start || Timeline.At(start).Time == 0;
        return hasOpened && !Today.ModelClock.HasPassed(end, trade.Cut) ? Today.Spot : null;
    }

    private bool HasClosed(BarrierTrade trade) =>
        Timeline.HasFixed(trade.Expiry) || (trade.WindowEnd is { } end && Timeline.At(end).Time == 0);

    private Claim WithBarriers(Claim claim, BarrierTrade trade, Leg leg)
    {
        var opens = trade.WindowStart is { } start ? Timeline.At(start).Time : 0;
        var closes = trade.WindowEnd is { } end && end < trade.Expiry ? Timeline.At(end).Time : double.PositiveInfinity;
        Barrier? At(double? level) => level is null
            ? null
            : new(level.Value, leg.AtTouch, PaysAtTouch: leg.AtTouch != Payment.None, opens, closes);
        return claim with { Lower = At(leg.Lower), Upper = At(leg.Upper) };
    }
}
