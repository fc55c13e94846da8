using System.Runtime.CompilerServices;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Products.Calls;
using LsvStream.Quant.Products.Lifecycle;
using LsvStream.Quant.Products.Payoffs;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products;

internal sealed partial class Positions
{
    /// <summary>A call date that has fixed without a word of a call has passed unused.</summary>
    public Result<Position> Of(PrdcTrade trade)
    {
        DateOnly[] dates = [.. trade.Fixings.TakeWhile(date => !(date > trade.CalledOn))];
        double Accrual(int k) => (k == 0 ? trade.Start : dates[k - 1]).YearsTo(dates[k]);
        var principal = trade.CouponsOnly ? 0 : 1;
        var past = Timeline.CountFixed(dates);
        var unpaid = 0.0;
        var sinceModel = 0.0;
        for (var k = 0; k < past; k++)
        {
            var isLast = k == dates.Length - 1;
            var counts = isLast || dates[k] >= Today.CountsFrom;
            if (!counts && !Timeline.IsSinceModel(dates[k]))
                continue;
            var rate = Timeline.Rate(dates[k]);
            if (!rate.IsSuccess)
                return rate.Failure;
            var coupon = trade.ForeignCoupon * rate.Value / trade.InitialRate - trade.DomesticCoupon;
            var payment = Math.Clamp(coupon, trade.Floor, trade.Cap ?? double.MaxValue) * Accrual(k);
            sinceModel += Timeline.IsSinceModel(dates[k]) ? payment : 0;
            unpaid += counts ? (payment + (isLast ? principal : 0)) * Timeline.At(dates[k]).DomesticDiscount : 0;
        }
        var end = Timeline.At(dates[^1]);
        if (past == dates.Length)
            return new Position(TradeState.Expired) { Known = unpaid, IsPaid = Timeline.IsPaid(end) };

        var toCome = Enumerable.Range(past, dates.Length - past).ToList();
        var note = new PrdcPayoff(trade, [.. toCome.Select(k => new Coupon(Timeline.At(dates[k]), Accrual(k)))]);
        var calls = trade is { CalledOn: null, CallDates: { IsDefault: false } listed } ? listed.ToHashSet() : [];
        int[] callable = [.. toCome.SkipLast(1).Where(k => calls.Contains(dates[k])).Select(k => k - past)];
        Payoff future = callable.Length == 0 ? note : new CallablePayoff(note, callable, principal);
        return new Position(TradeState.Live) { Known = unpaid, Future = future, FixedSinceModel = sinceModel };
    }
}

/// <summary>A coupon that is still to fix, for a period in years.</summary>
internal sealed record Coupon(ClockPoint Point, double Accrual);

/// <summary>The remaining coupons of a PRDC, and its principal.</summary>
internal sealed class PrdcPayoff(PrdcTrade terms, Coupon[] coupons) : CouponPayoff([.. coupons.Select(c => c.Point)])
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddPayment(int index, ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        var point = Dates[index];
        var spot = rows[2 * index];
        var discount = rows[2 * index + 1];
        var perSpot = All(terms.ForeignCoupon * scale * point.SpotScale / terms.InitialRate);
        var offset = All(-terms.DomesticCoupon);
        var floor = All(terms.Floor);
        var cap = All(terms.Cap ?? float.MaxValue);
        var accrual = All(coupons[index].Accrual * point.DiscountScale);
        var principal = All(index == coupons.Length - 1 && !terms.CouponsOnly ? point.DiscountScale : 0);
        for (var i = 0; i < value.Length; i++)
        {
            var rate = Clamp(MulAdd(spot[i], perSpot, offset), floor, cap);
            value[i] = MulAdd(MulAdd(rate, accrual, principal), discount[i], value[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void WriteSlope(int index, ReadOnlySpan<Floats[]> rows, Floats[] slope)
    {
        var spot = rows[2 * index];
        var discount = rows[2 * index + 1];
        var perSpot = All(terms.ForeignCoupon * Dates[index].SpotScale / terms.InitialRate);
        var atFloor = All(terms.DomesticCoupon + terms.Floor);
        var atCap = All(terms.DomesticCoupon + terms.Cap ?? float.MaxValue);
        var accrual = All(coupons[index].Accrual * Dates[index].DiscountScale);
        for (var i = 0; i < slope.Length; i++)
        {
            var foreignLeg = spot[i] * perSpot;
            slope[i] = IfLess(atFloor, foreignLeg, IfLess(foreignLeg, atCap, foreignLeg * accrual * discount[i]));
        }
    }
}
