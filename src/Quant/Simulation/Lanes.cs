global using Floats = System.Numerics.Vector<float>;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace LsvStream.Quant.Simulation;

/// <summary>Arithmetic on one SIMD register of single-precision values, a path or grid node to each lane.</summary>
/// <remarks>The functions are minimax polynomials, for finite arguments: the library's treat NaN too.</remarks>
internal static class Lanes
{
    private const int MantissaBits = 23;
    private const float Log2OfE = 1.44269504f, LogOf2 = 0.693147181f;
    private const int BitsOfTwoThirds = 0x3f2aaaab;

    /// <summary>eˣ stays a normal float within this of zero.</summary>
    private const float MaxExponent = 80;

    /// <summary>Values in a register: 8 with AVX2, 4 on Arm.</summary>
    public static int Count => Floats.Count;

    [MethodImpl(AggressiveInlining)]
    public static Floats All(float value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static Floats All(double value) => new((float)value);

    /// <summary>The registers' values one by one.</summary>
    public static Span<float> Scalars(this Floats[] registers) => MemoryMarshal.Cast<Floats, float>(registers.AsSpan());

    /// <summary>a × b + c, fused where the processor can.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Floats MulAdd(Floats a, Floats b, Floats c) => Vector.MultiplyAddEstimate(a, b, c);

    [MethodImpl(AggressiveInlining)]
    public static Floats Max(Floats a, Floats b) => Vector.MaxNative(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Floats Min(Floats a, Floats b) => Vector.MinNative(a, b);

    [MethodImpl(AggressiveInlining)]
    public static Floats Clamp(Floats x, Floats low, Floats high) => Min(Max(x, low), high);

    /// <summary>The value where a is less than b, and 0 elsewhere.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Floats IfLess(Floats a, Floats b, Floats value) =>
        value & Vector.AsVectorSingle(Vector.LessThan(a, b));

    /// <summary>A position in a table, held to [0, top]. NaN goes to 0 on every processor, so it is safe.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Floats Position(Floats x, Floats top) =>
        Min(x & Vector.AsVectorSingle(Vector.GreaterThan(x, Floats.Zero)), top);

    [MethodImpl(AggressiveInlining)]
    public static Floats Sqrt(Floats x) => Vector.SquareRoot(x);

    /// <summary>eˣ to about 2e-7 relative, with x held to ±80.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Floats Exp(Floats x)
    {
        var power = Clamp(x, All(-MaxExponent), All(MaxExponent)) * Log2OfE;
        var whole = Vector.Round(power);
        var f = power - whole;
        var p = MulAdd(f, All(0.000154614447f), All(0.00134004282f));
        p = MulAdd(MulAdd(MulAdd(p, f, All(0.00961805668f)), f, All(0.0555032723f)), f, All(0.240226509f));
        p = MulAdd(MulAdd(p, f, All(0.693147207f)), f, Floats.One);
        return Vector.AsVectorSingle(Vector.AsVectorInt32(p) + (Vector.ConvertToInt32Native(whole) << MantissaBits));
    }

    /// <summary>ln x to about 3e-7 relative, for positive normal x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Floats Log(Floats x)
    {
        // x = 2ⁿ (1 + f) with 1 + f in [2/3, 4/3).
        var exponent = (Vector.AsVectorInt32(x) - new Vector<int>(BitsOfTwoThirds)) >> MantissaBits;
        var f = Vector.AsVectorSingle(Vector.AsVectorInt32(x) - (exponent << MantissaBits)) - Floats.One;
        var p = MulAdd(MulAdd(f, All(-0.150407637f), All(0.171018097f)), f, All(-0.164830175f));
        p = MulAdd(MulAdd(MulAdd(p, f, All(0.197965928f)), f, All(-0.250041462f)), f, All(0.333379243f));
        p = MulAdd(MulAdd(p, f, All(-0.499999856f)), f, All(0.99999984f));
        return MulAdd(p, f, Vector.ConvertToSingle(exponent) * LogOf2);
    }

    /// <summary>The normal quantile, to about 1e-5, of 32 bits read as a binary fraction. It reaches ±5.3.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Floats NormalQuantile(Vector<uint> fraction)
    {
        // x = 2u − 1 at the middle of u's cell, and the quantile is x times a polynomial in √(4 − ln(1 − x²)).
        var cell = Vector.ConvertToSingle(Vector.AsVectorInt32(fraction >> (32 - MantissaBits)));
        var x = MulAdd(cell, All(2f / (1 << MantissaBits)), All(1f / (1 << MantissaBits) - 1));
        var s = Sqrt(All(4f) - Log((Floats.One - x) * (Floats.One + x))) - All(3f);
        var p = MulAdd(MulAdd(s, All(0.00194221512f), All(-0.00570331951f)), s, All(-0.00347889801f));
        p = MulAdd(MulAdd(MulAdd(p, s, All(0.0276654767f)), s, All(-0.0203169351f)), s, All(-0.0451106529f));
        p = MulAdd(MulAdd(MulAdd(p, s, All(0.108050818f)), s, All(-0.0838924267f)), s, All(-0.0678714608f));
        return x * MulAdd(MulAdd(p, s, All(1.81335624f)), s, All(2.94130528f));
    }

    /// <summary>−ln Φ(−z), the unit exponential with z's rank, to about 1e-5, with z held to [−0.9, 6].</summary>
    [MethodImpl(AggressiveInlining)]
    public static Floats NormalToExponential(Floats z)
    {
        var u = Clamp(z, All(-0.9f), All(6f)) - All(2.5f);
        var p = MulAdd(u, All(-9.64284863e-8f), All(4.18226682e-7f));
        p = MulAdd(MulAdd(p, u, All(2.55440356e-6f)), u, All(-2.6641212e-5f));
        p = MulAdd(MulAdd(MulAdd(p, u, All(0.000166020917f)), u, All(-0.001112877f)), u, All(0.00714595778f));
        return MulAdd(MulAdd(MulAdd(p, u, All(0.455480369f)), u, All(2.82274714f)), u, All(5.08165598f));
    }
}
