using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Pricing.Response;

/// <summary>Sums over paths of how one payoff answers the leverage and each moved variance.</summary>
internal sealed class PayoffResponse(int steps, int moves)
{
    private readonly Floats[] onLeverage = new Floats[steps * LeverageCells.Width / Count];

    /// <summary>What each <see cref="VarianceMove"/> adds to the payments.</summary>
    public double[] Moved { get; } = new double[moves];

    /// <summary>The slopes of the payments in one step's leverage, by cell.</summary>
    public Span<float> AtStep(int step) => onLeverage.Scalars().Slice(step * LeverageCells.Width, LeverageCells.Width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(PayoffResponse other)
    {
        for (var i = 0; i < onLeverage.Length; i++)
            onLeverage[i] += other.onLeverage[i];
        for (var move = 0; move < Moved.Length; move++)
            Moved[move] += other.Moved[move];
    }

    /// <summary>What a change of the leverage, by step and cell, adds to the payments.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Change(float[] leverage)
    {
        var changes = MemoryMarshal.Cast<float, Floats>(leverage.AsSpan());
        var sum = Floats.Zero;
        for (var i = 0; i < onLeverage.Length; i++)
            sum = MulAdd(onLeverage[i], changes[i], sum);
        return Vector.Sum(sum);
    }
}
