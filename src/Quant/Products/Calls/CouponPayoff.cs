using LsvStream.Domain.Clocks;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Products.Calls;

/// <summary>A note whose payment on each date depends only on spot then, so that it can be cut short.</summary>
internal abstract class CouponPayoff(ClockPoint[] dates)
    : Payoff(Observable.SpotAndDiscount(dates.Select(date => date.Time))), IHasSlopes
{
    public ClockPoint[] Dates => dates;

    /// <summary>The early coupons bend the value the most.</summary>
    public override double TypicalTime => dates[Math.Min(dates.Length - 1, dates.Length / 4 + 1)].Time;

    /// <summary>Adds each path's discounted payment for one of the dates.</summary>
    public abstract void AddPayment(int index, ReadOnlySpan<Floats[]> rows, float scale, Floats[] value);

    /// <summary>Writes the derivative of that payment in ln S.</summary>
    public abstract void WriteSlope(int index, ReadOnlySpan<Floats[]> rows, Floats[] slope);

    public void Differentiate(ReadOnlySpan<Floats[]> rows, ReadOnlySpan<Floats[]> slopes)
    {
        for (var index = 0; index < dates.Length; index++)
            WriteSlope(index, rows, slopes[index]);
    }

    public sealed override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        Array.Clear(value);
        for (var index = 0; index < dates.Length; index++)
            AddPayment(index, rows, scale, value);
    }
}
