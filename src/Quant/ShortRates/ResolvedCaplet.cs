using LsvStream.Domain.Models;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.ShortRates;

/// <summary>A caplet's period with the curve's discount factors to its start and end.</summary>
internal readonly record struct ResolvedCaplet(Caplet Period, double StartDiscount, double EndDiscount)
{
    public double Annuity => Period.Accrual * EndDiscount;

    public double Forward => (StartDiscount - EndDiscount) / Annuity;

    public static ResolvedCaplet On(DiscountCurve curve, Caplet period) =>
        new(period, curve.Discount(period.Start), curve.Discount(period.End));

    /// <summary>
    /// The CIR++ price of the caplet, which is (1 + accrual × strike) puts on the period's zero bond.
    /// </summary>
    public double Price(CirParameters cir, double strike)
    {
        var repayment = (1 + Period.Accrual * strike) * EndDiscount;
        var slope = CirBond.Slope(cir, Period.End - Period.Start);
        var law = CirForwardLaw.At(cir, Period.Start);

        // The shift makes the bond its forward price × exp(−slope × g) / E[exp(−slope × g)], so it never appears.
        var exerciseLevel = (Math.Log(repayment / StartDiscount) - law.LogLaplace(slope)) / slope;
        return StartDiscount * law.Tail(exerciseLevel) - repayment * law.Tilted(slope).Tail(exerciseLevel);
    }
}
