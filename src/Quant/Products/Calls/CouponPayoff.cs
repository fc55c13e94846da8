using LsvStream.Domain.Clocks;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Products.Calls;

/// <summary>A note whose payment on each date depends only on spot then, so that it can be cut short.</summary>
internal abstract class CouponPayoff(ClockPoint[] dates)
    : Payoff(Observable.SpotAndDiscount(dates.Select(date => date.Time)))
{
    public ClockPoint[] Dates => dates;

    /// <summary>The early coupons bend the value the most.</summary>
    public override double TypicalTime => dates[Math.Min(dates.Length - 1, dates.Length / 4 + 1)].Time;

    /// <summary>Adds each path's discounted payment for one of the dates.</summary>
    public abstract void AddPayment(int index, ReadOnlySpan<Floats[]> rows, float scale, Floats[] value);

    public sealed override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        Array.Clear(value);
        for (var index = 0; index < dates.Length; index++)
            AddPayment(index, rows, scale, value);
    }
}
