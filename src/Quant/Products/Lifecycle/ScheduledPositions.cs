using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Products.Lifecycle;

/// <summary>Products that pay on each fixing. A payment counts in the value through its own day, and the last for good.</summary>
internal static class ScheduledPositions
{
    /// <summary>Gains that add up to the target in decimals may fall this far short of it in binary.</summary>
    private const double Rounding = 1e-12;

    public static Result<Position> Strip(ForwardStripTrade trade, Today today)
    {
        var terms = StripTerms.Of(trade);
        double gains = (trade as TarnTrade)?.Accrued ?? 0, dealt = 0, paid = 0;
        Position At(TradeState state, double known, Payoff? future = null) =>
            new(state, known, future, trade is TarnTrade ? Math.Min(gains, terms.Target) : dealt * trade.Size);

        if (gains >= terms.Target)
            return At(TradeState.TargetReached, 0);
        var past = trade.Fixings.TakeWhile(date => today.HasFixed(trade, date)).ToList();
        foreach (var date in past)
        {
            var fixing = Today.Fixing(trade, date);
            if (!fixing.IsSuccess)
                return fixing.Failure;
            if (terms.KnockOutSign * (fixing.Value - terms.KnockOut) >= 0)
                return At(TradeState.KnockedOut, 0);
            var (forward, left) = (terms.Sign * (fixing.Value - terms.Strike), terms.Target - gains);
            var size = forward < 0 ? terms.Gearing : 1;
            (gains, dealt, paid) = (gains + Math.Max(0, forward), dealt + size, size * forward);
            if (forward > 0 && forward >= left - Rounding * terms.Strike)
            {
                var last = terms.LastPayment switch { LastPayment.Full => forward, LastPayment.Exact => left, _ => 0 };
                return At(TradeState.TargetReached, last);
            }
        }
        if (past.Count == trade.Fixings.Length)
            return At(TradeState.Expired, paid);
        int[] days = [.. trade.Fixings.Skip(past.Count).Select(today.DaysTo)];
        var future = new ForwardStripPayoff(terms, days, [.. days.Select(today.Deviation)], terms.Target - gains);
        return At(TradeState.Live, past.Contains(today.Date) ? paid : 0, future);
    }

    public static Result<Position> Prdc(PrdcTrade trade, Today today)
    {
        var dates = trade.Fixings;
        double Accrual(int k) => (dates[k].DayNumber - (k == 0 ? trade.Start : dates[k - 1]).DayNumber) / Observable.DaysAYear;

        var past = dates.Count(date => today.HasFixed(trade, date));
        var (isOver, known) = (past == dates.Length, 0.0);
        if (isOver || (past > 0 && dates[past - 1] == today.Date))
        {
            var fixing = Today.Fixing(trade, dates[past - 1]);
            if (!fixing.IsSuccess)
                return fixing.Failure;
            var coupon = trade.ForeignCoupon * fixing.Value / trade.InitialRate - trade.DomesticCoupon;
            known = Math.Clamp(coupon, trade.Floor, trade.Cap ?? double.MaxValue) * Accrual(past - 1);
        }
        if (isOver)
            return new Position(TradeState.Expired, known + (trade.CouponsOnly ? 0 : 1));
        double[] accruals = [.. Enumerable.Range(past, dates.Length - past).Select(Accrual)];
        return new Position(TradeState.Live, known, new PrdcPayoff(trade, [.. dates.Skip(past).Select(today.DaysTo)], accruals));
    }
}
