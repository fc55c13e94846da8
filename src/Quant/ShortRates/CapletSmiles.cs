using System.Numerics;
using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;

namespace LsvStream.Quant.ShortRates;

/// <summary>
/// The normal smile of a period's bond in each lane, deviation × (level + skew z + curve z²), from Edgeworth's series.
/// </summary>
/// <remarks>The cumulants are those of <see cref="CirForwardLaw"/> at the fixing, tilted to the payment.</remarks>
internal readonly struct CapletSmiles
{
    /// <summary>The expansion is held flat beyond this many standard deviations.</summary>
    private const double ExpansionRange = 2.5;

    private readonly Doubles deviation;
    private readonly Doubles overDeviation;
    private readonly Doubles level;
    private readonly Doubles skew;
    private readonly Doubles curve;

    /// <param name="cir">The factor, whose κ is positive.</param>
    /// <param name="start">The years to each fixing.</param>
    /// <param name="length">The years from it to the payment.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CapletSmiles(CirParameters cir, Doubles start, Doubles length)
    {
        var xiSquared = cir.Xi * cir.Xi;
        var toFixing = CirBond.Slopes(cir, start);
        var overPeriod = CirBond.Slopes(cir, length);
        var shrink = Doubles.One / (Doubles.One + 0.5 * xiSquared * toFixing * overPeriod);
        var slopeRate = Doubles.One - cir.Kappa * toFixing - 0.5 * xiSquared * toFixing * toFixing;
        var scale = 0.25 * xiSquared * toFixing * shrink;
        var central = cir.Kappa * cir.Theta * toFixing * shrink;
        var noncentral = cir.G0 * Vector.MaxNative(slopeRate, Doubles.Zero) * shrink * shrink;

        // Cumulant n of a scaled noncentral χ² is (n − 1)! (2 scale)ⁿ⁻¹ (central + n × noncentral).
        var factorDeviation = Vector.SquareRoot(2 * scale * (central + 2 * noncentral));
        var ratio = 2 * scale / factorDeviation;
        var skewness = 2 * ratio * ratio * (central + 3 * noncentral) / factorDeviation;
        var kurtosis = 6 * ratio * ratio * ratio * (central + 4 * noncentral) / factorDeviation;
        deviation = overPeriod * factorDeviation;
        overDeviation = Doubles.One / deviation;
        level = Doubles.One + 1.0 / 24 * (skewness * skewness - kurtosis);
        skew = 1.0 / 6 * skewness + 0.5 * deviation;
        curve = 1.0 / 24 * (kurtosis - 2 * skewness * skewness);
    }

    /// <summary>At strikes this far from the forward, in the bond's log price.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Doubles NormalDeviation(Doubles distance)
    {
        var z = Vector.ClampNative(distance * overDeviation, new(-ExpansionRange), new Doubles(ExpansionRange));
        return deviation * (level + z * (skew + z * curve));
    }
}
