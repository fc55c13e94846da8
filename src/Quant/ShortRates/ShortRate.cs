using LsvStream.Domain.Models;
using LsvStream.Quant.Heston;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.ShortRates;

/// <summary>
/// What the stages need to know of a short rate's random factor g. The rate itself is the curve's forward plus
/// g − <see cref="Forward"/>. The default is a deterministic rate, for which every answer is zero.
/// </summary>
/// <param name="Cir">The factor's parameters; null for a deterministic rate.</param>
internal readonly record struct ShortRate(CirParameters? Cir)
{
    public bool IsRandom => Cir is not null;

    /// <summary>The speed of mean reversion, a year.</summary>
    public double Reversion => Cir?.Kappa ?? 0;

    /// <summary>One over the Feller ratio: near 0 the rate is close to normal, and above 1 it sticks at zero.</summary>
    public double Skew => Cir is { Xi: > 0 } ? Cir.Xi * Cir.Xi / (2 * Cir.Kappa * Cir.Theta) : 0;

    public static implicit operator ShortRate(CirParameters? cir) => new(cir);

    /// <summary>E[g] at <paramref name="time"/> years, in the rate's own risk-neutral measure.</summary>
    public double Mean(double time) =>
        Cir is null ? 0 : Cir.G0 + (Cir.Theta - Cir.G0) * Cir.Kappa * MeanReversion.DecayedTime(Cir.Kappa, time);

    /// <summary>The factor's instantaneous forward rate.</summary>
    public double Forward(double time) => Cir is null ? 0 : CirBond.Forward(Cir, time);

    /// <summary>The rate's normal vol when the factor is at its forward.</summary>
    public double NormalVol(double time) => Cir is null ? 0 : Cir.Xi * Math.Sqrt(CirBond.Forward(Cir, time));

    /// <summary>ln E[exp(−∫g)] from today.</summary>
    public double LogBond(double time) => Cir is null ? 0 : CirBond.LogPrice(Cir, time);

    /// <summary>ln A, where a bond with <paramref name="term"/> years to run is worth A exp(−B g).</summary>
    public double LogBondLevel(double term) => Cir is null ? 0 : CirBond.LogLevel(Cir, term);

    /// <summary>B, where a bond with <paramref name="term"/> years to run is worth A exp(−B g).</summary>
    public double BondSlope(double term) => Cir is null ? 0 : CirBond.Slope(Cir, term);

    /// <summary>ln E[exp(−λ∫g)] − λ ln E[exp(−∫g)]: what the rate adds to spot's characteristic exponent.</summary>
    public ComplexLanes LogTransform(ComplexLanes lambda, double time)
    {
        if (Cir is not { Xi: > 0 })
            return 0;
        var transform = new SquareRootTransform(lambda, Cir.Kappa, Cir.Xi * Cir.Xi, time);
        return -Cir.G0 * transform.Slope - Cir.Kappa * Cir.Theta * transform.Level - LogBond(time) * lambda;
    }
}
