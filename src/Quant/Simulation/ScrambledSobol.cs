using System.Numerics;
using System.Runtime.CompilerServices;

namespace LsvStream.Quant.Simulation;

/// <summary>
/// Sobol points as standard normals. Each key gives an independent, unbiased scramble of the same net.
/// </summary>
internal static class ScrambledSobol
{
    public const int MaxPoints = 1 << SobolDirections.Bits;
    private const uint TopBit = 0x8000_0000;

    /// <summary>Fills <paramref name="normals"/> with one coordinate of the points from the first on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(int dimension, int first, uint key, Span<Floats> normals)
    {
        // Matoušek's scramble: a random lower-triangular matrix on the digits, then a random digital shift.
        Span<uint> columns = stackalloc uint[SobolDirections.Bits];
        for (var digit = 0; digit < columns.Length; digit++)
            columns[digit] = (Hash.Combine(key, (uint)digit) | TopBit) >> digit;
        Span<uint> directions = stackalloc uint[SobolDirections.Bits];
        var bitsInUse = BitOperations.Log2((uint)(first + normals.Length * Lanes.Count - 1)) + 1;
        for (var bit = 0; bit < bitsInUse; bit++)
            directions[bit] = Combine(columns, SobolDirections.Get(dimension, bit), fromTop: true);

        Span<uint> inRegister = stackalloc uint[Lanes.Count];
        for (var lane = 0; lane < inRegister.Length; lane++)
            inRegister[lane] = Combine(directions, (uint)lane, fromTop: false);
        var shifted = new Vector<uint>(inRegister) ^ new Vector<uint>(Hash.Combine(key, uint.MaxValue));
        for (var i = 0; i < normals.Length; i++)
        {
            var point = Combine(directions, (uint)(first + i * Lanes.Count), fromTop: false);
            normals[i] = Lanes.NormalQuantile(shifted ^ new Vector<uint>(point));
        }
    }

    /// <summary>The exclusive or of the terms whose bits are set in <paramref name="selection"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Combine(ReadOnlySpan<uint> terms, uint selection, bool fromTop)
    {
        uint sum = 0;
        for (; selection != 0; selection &= selection - 1)
        {
            var bit = BitOperations.TrailingZeroCount(selection);
            sum ^= terms[fromTop ? 31 - bit : bit];
        }
        return sum;
    }
}
