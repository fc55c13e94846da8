using System.Runtime.CompilerServices;
using LsvStream.Domain.Trades;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products.Payoffs;

/// <summary>The remaining coupons of a PRDC, each for its year fraction, and the principal.</summary>
internal sealed class PrdcPayoff(PrdcTrade terms, int[] days, double[] accruals) : Payoff(Observable.SpotAndDiscount(days))
{
    public override int TypicalDay => days[Math.Min(days.Length - 1, days.Length / 4 + 1)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        Floats perSpot = All(terms.ForeignCoupon * scale / terms.InitialRate), offset = All(-terms.DomesticCoupon);
        Floats floor = All(terms.Floor), cap = All(terms.Cap ?? float.MaxValue);
        Array.Clear(value);
        for (var fixing = 0; fixing < days.Length; fixing++)
        {
            Floats[] spot = rows[2 * fixing], discount = rows[2 * fixing + 1];
            Floats accrual = All(accruals[fixing]), principal = All(fixing == days.Length - 1 && !terms.CouponsOnly ? 1f : 0f);
            for (var i = 0; i < value.Length; i++)
            {
                var coupon = Clamp(MulAdd(spot[i], perSpot, offset), floor, cap);
                value[i] = MulAdd(MulAdd(coupon, accrual, principal), discount[i], value[i]);
            }
        }
    }
}
