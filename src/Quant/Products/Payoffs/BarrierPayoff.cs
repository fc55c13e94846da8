using System.Runtime.CompilerServices;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products.Payoffs;

/// <summary>Another payoff, paid only if spot leaves a range (<paramref name="paysOnTouch"/>) or only if it never does.</summary>
internal sealed class BarrierPayoff(Payoff inner, double? lower, double? upper, bool paysOnTouch, double spotToday, double deviation)
    : Payoff([new(ObservableKind.Low, inner.LastDay), new(ObservableKind.High, inner.LastDay), .. inner.Observables])
{
    private const double OutOfReach = 1e15;

    public override bool HasJumps => true;

    public override (double Down, double Up) Room => (1 - (lower ?? 0) / spotToday, (upper ?? OutOfReach) / spotToday - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        inner.Evaluate(rows[2..], scale, value);
        Floats[] low = rows[0], high = rows[1];

        // A ramp must not reach back past today's spot, where the law of the extreme has its edge.
        double spot = spotToday * scale, floor = lower ?? -OutOfReach, ceiling = upper ?? OutOfReach;
        var width = SoftEdge.Share * Math.Min(deviation * spotToday, 0.25 * (ceiling - floor));
        SoftEdge below = new(Math.Min(width, spot - floor)), above = new(Math.Min(width, ceiling - spot));
        Floats ifTouched = All(paysOnTouch ? 1f : 0f), forSurviving = All(paysOnTouch ? -1f : 1f);
        Floats floors = All(floor), ceilings = All(ceiling);
        for (var i = 0; i < value.Length; i++)
        {
            var survives = Min(below.IsPositive(low[i] * scale - floors), above.IsPositive(ceilings - high[i] * scale));
            value[i] *= MulAdd(survives, forSurviving, ifTouched);
        }
    }
}
