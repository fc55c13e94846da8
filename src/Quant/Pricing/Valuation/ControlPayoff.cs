using System.Runtime.CompilerServices;
using LsvStream.Quant.Claims;
using LsvStream.Quant.Products.Payoffs;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Pricing.Valuation;

/// <summary>A payment on the model's own spot, if it is positive: a vanilla, or a bond in either currency.</summary>
internal sealed class ControlPayoff(double time, Payment payment) : Payoff(Observable.SpotAndDiscount(time))
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        var spot = rows[0];
        var discount = rows[1];
        var perSpot = All(payment.Foreign * scale);
        var offset = All(payment.Domestic);
        for (var i = 0; i < value.Length; i++)
            value[i] = discount[i] * Max(Floats.Zero, MulAdd(spot[i], perSpot, offset));
    }

    /// <summary>Adds an amount of each path's derivative in ln S to a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSlope(ReadOnlySpan<Floats[]> rows, double amount, Floats[] slope)
    {
        var spot = rows[0];
        var discount = rows[1];
        var perSpot = All(payment.Foreign);
        var least = All(-payment.Domestic);
        var amounts = All(amount);
        for (var i = 0; i < slope.Length; i++)
        {
            var foreignLeg = spot[i] * perSpot;
            slope[i] = MulAdd(IfLess(least, foreignLeg, foreignLeg * discount[i]), amounts, slope[i]);
        }
    }
}
