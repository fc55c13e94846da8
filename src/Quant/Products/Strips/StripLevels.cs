using System.Runtime.CompilerServices;
using LsvStream.Quant.Products.Payoffs;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products.Strips;

/// <summary>Compares simulated spots with one fixing's levels, each measured from the strike towards gains.</summary>
internal readonly struct StripLevels(StripTerms terms, StripFixing fixing, float scale, double edgeShare)
{
    /// <summary>Stands for a knock-out that is absent.</summary>
    private const double OutOfReach = 1e15;

    private readonly SoftEdge edge = new(edgeShare * fixing.Deviation * fixing.Strike);
    private readonly Floats perSpot = All(terms.Sign * scale * fixing.Point.SpotScale);
    private readonly Floats lessStrike = All(-terms.Sign * fixing.Strike);
    private readonly Floats roomPerSpot = All(-terms.KnockOutSign * scale * fixing.Point.SpotScale);
    private readonly Floats room = All(terms.KnockOutSign * terms.KnockOut ?? OutOfReach);
    private readonly bool hasKnockIn = terms.KnockIn is not null;
    private readonly bool hasPivot = terms.Pivot is not null;
    private readonly Floats knockIn = All(terms.Sign * (terms.KnockIn - fixing.Strike) ?? 0);
    private readonly Floats pivot = All(terms.Sign * (terms.Pivot - fixing.Strike) ?? 0);
    private readonly Floats pivotStrike = All(terms.Sign * (terms.PivotStrike - fixing.Strike));
    private readonly Floats pivotKnockIn = All(terms.Sign * (terms.PivotKnockIn - fixing.Strike) ?? -OutOfReach);

    /// <summary>1 short of the knock-out, and 0 beyond it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats Survives(Floats spot) => edge.IsPositive(MulAdd(spot, roomPerSpot, room));

    /// <summary>1 where the fixing has a gain, and 0 elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats Wins(Floats spot)
    {
        var profit = MulAdd(spot, perSpot, lessStrike);
        return edge.IsPositive(hasPivot ? Min(profit, pivotStrike - profit) : profit);
    }

    /// <summary>The fixing's gain, and its loss before gearing, which is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Deal(Floats spot, out Floats gain, out Floats loss)
    {
        var profit = MulAdd(spot, perSpot, lessStrike);
        gain = Max(profit, Floats.Zero);
        loss = profit - gain;
        if (hasKnockIn)
            loss *= edge.IsPositive(knockIn - profit);
        if (!hasPivot)
            return;
        var farProfit = pivotStrike - profit;
        var farGain = Max(farProfit, Floats.Zero);
        var farLoss = (farProfit - farGain) * edge.IsPositive(profit - pivotKnockIn);
        var isFar = edge.IsPositive(profit - pivot);
        gain = MulAdd(farGain - gain, isFar, gain);
        loss = MulAdd(farLoss - loss, isFar, loss);
    }
}
