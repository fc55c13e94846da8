using System.Numerics;
using System.Runtime.CompilerServices;

namespace LsvStream.Quant.Simulation;

/// <summary>Random bits as a function of counters, so that a draw does not depend on who asks for it or when.</summary>
internal static class Hash
{
    // Wellons's low-bias multipliers.
    private const uint First = 0x7feb352d, Second = 0x846ca68b;

    // 2³² over the golden ratio, which keeps a key of zero from hashing to zero.
    private const uint Offset = 0x9e3779b9;

    public static uint Combine(uint key, uint counter) => Mix(Mix(key ^ Offset) + counter);

    public static uint Mix(uint x)
    {
        x = (x ^ (x >> 16)) * First;
        x = (x ^ (x >> 15)) * Second;
        return x ^ (x >> 16);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<uint> Mix(Vector<uint> x)
    {
        x = (x ^ (x >> 16)) * First;
        x = (x ^ (x >> 15)) * Second;
        return x ^ (x >> 16);
    }
}
