using System.Numerics;
using System.Runtime.CompilerServices;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products.Payoffs;

/// <summary>A step from 0 to 1, spread evenly over ± <paramref name="halfWidth"/>.</summary>
/// <remarks>
/// With a sharp step a mark would jump each time a tick moved one path across it. Being symmetric, the ramp shifts a
/// price only at second order: by less than 0.0001 of the step at the width used.
/// </remarks>
internal readonly struct SoftEdge(double halfWidth)
{
    /// <summary>The half width, as a share of the spread of what is compared.</summary>
    public const double Share = 0.03;

    /// <summary>
    /// The same where a payoff is differenced. The noise of a difference falls with the root of the width, and its bias
    /// grows with the square.
    /// </summary>
    public const double WideShare = 0.2;

    /// <summary>Keeps the slope finite in single precision.</summary>
    private const double LeastHalfWidth = 1e-20;

    private readonly float slope = (float)(0.5 / Math.Max(halfWidth, LeastHalfWidth));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats IsPositive(Floats x) => Clamp(MulAdd(x, All(slope), All(0.5f)), Floats.Zero, Floats.One);

    /// <summary>The derivative of <see cref="IsPositive"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats Slope(Floats x) => IfLess(Vector.Abs(x) * slope, All(0.5f), All(slope));
}
