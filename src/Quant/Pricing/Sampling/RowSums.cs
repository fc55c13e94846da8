using System.Runtime.CompilerServices;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Sampling;

/// <summary>Sums over a block of paths.</summary>
internal static class RowSums
{
    /// <summary>Registers summed at once, so that the additions do not wait for each other.</summary>
    private const int Unrolled = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(Floats[] row)
    {
        var sum = Floats.Zero;
        for (ReadOnlySpan<Floats> rest = row; rest.Length >= Unrolled; rest = rest[Unrolled..])
            sum += rest[0] + rest[1] + (rest[2] + rest[3]);
        return System.Numerics.Vector.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Dot(ReadOnlySpan<Floats> a, ReadOnlySpan<Floats> b)
    {
        var sum = Floats.Zero;
        for (; a.Length >= Unrolled && b.Length >= Unrolled; a = a[Unrolled..], b = b[Unrolled..])
            sum += Lanes.MulAdd(a[0], b[0], a[1] * b[1]) + Lanes.MulAdd(a[2], b[2], a[3] * b[3]);
        return System.Numerics.Vector.Sum(sum);
    }
}
