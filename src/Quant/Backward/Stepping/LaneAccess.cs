using System.Runtime.CompilerServices;

namespace LsvStream.Quant.Backward.Stepping;

/// <summary>Writes one solve's lane of a register that a batch shares.</summary>
internal static class LaneAccess
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(this ref Floats register, int lane, double value) =>
        Unsafe.Add(ref Unsafe.As<Floats, float>(ref register), lane) = (float)value;
}
