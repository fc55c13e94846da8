using System.Runtime.CompilerServices;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products.Payoffs;

/// <summary>max(sign × (S − K), 0).</summary>
internal sealed class VanillaPayoff(int day, double strike, int sign) : Payoff(Observable.SpotAndDiscount(day))
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        Floats[] spot = rows[0], discount = rows[1];
        Floats slope = All(sign * scale), offset = All(-sign * strike);
        for (var i = 0; i < value.Length; i++)
            value[i] = discount[i] * Max(Floats.Zero, MulAdd(spot[i], slope, offset));
    }
}

/// <summary>One unit of either currency, valued in that currency.</summary>
internal sealed class CashPayoff(int day, bool isForeign, double spotToday) : Payoff(Observable.SpotAndDiscount(day))
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        // A foreign unit is worth S then, and is converted back at today's spot, so the scale cancels.
        Floats[] spot = rows[0], discount = rows[1];
        Floats perSpot = All(isForeign ? 1 / spotToday : 0), constant = All(isForeign ? 0f : 1f);
        for (var i = 0; i < value.Length; i++)
            value[i] = discount[i] * MulAdd(spot[i], perSpot, constant);
    }
}

/// <summary>The cash, if sign × (S − K) is positive.</summary>
internal sealed class DigitalPayoff(CashPayoff cash, double strike, int sign, double deviation) : Payoff(cash.Observables)
{
    public override bool HasJumps => true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        cash.Evaluate(rows, scale, value);
        var (spot, edge) = (rows[0], new SoftEdge(SoftEdge.Share * deviation * strike));
        Floats slope = All(sign * scale), offset = All(-sign * strike);
        for (var i = 0; i < value.Length; i++)
            value[i] *= edge.IsPositive(MulAdd(spot[i], slope, offset));
    }
}

/// <summary>max(sign × (S / initial − 1 − gearing × L − K), 0).</summary>
internal sealed class SpreadPayoff(int day, int months, double initialRate, double gearing, double strike, int sign)
    : Payoff([.. Observable.SpotAndDiscount(day), new(ObservableKind.FloatingRate, day, months)])
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        Floats[] spot = rows[0], discount = rows[1], rate = rows[2];
        Floats perSpot = All(sign * scale / initialRate), perRate = All(-sign * gearing), offset = All(-sign * (1 + strike));
        for (var i = 0; i < value.Length; i++)
            value[i] = discount[i] * Max(Floats.Zero, MulAdd(spot[i], perSpot, MulAdd(rate[i], perRate, offset)));
    }
}
