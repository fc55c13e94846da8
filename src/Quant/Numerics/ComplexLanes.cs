global using Doubles = System.Numerics.Vector<double>;
using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace LsvStream.Quant.Numerics;

/// <summary>A complex number in each lane of a SIMD register.</summary>
/// <remarks>Unlike those of <see cref="Complex"/>, its functions do not guard against overflow.</remarks>
internal readonly struct ComplexLanes(Doubles real, Doubles imaginary)
{
    public readonly Doubles Real = real;
    public readonly Doubles Imaginary = imaginary;

    /// <summary>|z|².</summary>
    public Doubles Norm
    {
        [MethodImpl(AggressiveInlining)]
        get => Real * Real + Imaginary * Imaginary;
    }

    [MethodImpl(AggressiveInlining)]
    public static implicit operator ComplexLanes(double value) => new(new(value), Doubles.Zero);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) =>
        new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) =>
        new(a.Real * b.Real - a.Imaginary * b.Imaginary, a.Real * b.Imaginary + a.Imaginary * b.Real);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes operator *(double factor, ComplexLanes z) => new(factor * z.Real, factor * z.Imaginary);

    [MethodImpl(AggressiveInlining)]
    public static ComplexLanes Select(Vector<long> condition, ComplexLanes ifTrue, ComplexLanes ifFalse) => new(
        Vector.ConditionalSelect(condition, ifTrue.Real, ifFalse.Real),
        Vector.ConditionalSelect(condition, ifTrue.Imaginary, ifFalse.Imaginary));

    [MethodImpl(AggressiveInlining)]
    public ComplexLanes Inverse()
    {
        var overNorm = Doubles.One / Norm;
        return new(Real * overNorm, -Imaginary * overNorm);
    }

    /// <summary>For a positive real part.</summary>
    [MethodImpl(AggressiveInlining)]
    public ComplexLanes Sqrt()
    {
        var rootReal = Vector.SquareRoot(0.5 * (Vector.SquareRoot(Norm) + Real));
        return new(rootReal, 0.5 * Imaginary / rootReal);
    }

    [MethodImpl(AggressiveOptimization)]
    public ComplexLanes Exp()
    {
        var size = Vector.Exp(Real);
        var (sin, cos) = Vector.SinCos(Imaginary);
        return new(size * cos, size * sin);
    }

    [MethodImpl(AggressiveOptimization)]
    public ComplexLanes Log()
    {
        Span<double> angles = stackalloc double[Doubles.Count];
        for (var lane = 0; lane < angles.Length; lane++)
            angles[lane] = Math.Atan2(Imaginary[lane], Real[lane]);
        return new(0.5 * Vector.Log(Norm), new(angles));
    }
}
