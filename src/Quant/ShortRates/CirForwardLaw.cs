using LsvStream.Domain.Models;

namespace LsvStream.Quant.ShortRates;

/// <summary>A CIR factor under a forward measure: Scale × χ²(Central / Scale, Noncentral / Scale).</summary>
internal readonly record struct CirForwardLaw(double Scale, double Central, double Noncentral)
{
    /// <summary>Below this, three terms of the series of ln(1 + x) / x beat the logarithm.</summary>
    private const double SeriesLimit = 1e-4;

    /// <summary>The law at <paramref name="time"/> when the numeraire is the bond that matures then.</summary>
    public static CirForwardLaw At(CirParameters cir, double time)
    {
        // The mean is the forward rate κθB + g₀B′, and B′ = 1 − κB − ξ²B²/2.
        var slope = CirBond.Slope(cir, time);
        var slopeRate = Math.Max(0, 1 - slope * (cir.Kappa + 0.5 * cir.Xi * cir.Xi * slope));
        return new(0.25 * cir.Xi * cir.Xi * slope, cir.Kappa * cir.Theta * slope, cir.G0 * slopeRate);
    }

    /// <summary>
    /// The law when the numeraire is a later bond, worth a multiple of exp(−slope × g) at the fixing.
    /// </summary>
    public CirForwardLaw Tilted(double slope)
    {
        var shrink = 1 / (1 + 2 * Scale * slope);
        return new(Scale * shrink, Central * shrink, Noncentral * shrink * shrink);
    }

    /// <summary>ln E[exp(−slope × g)].</summary>
    public double LogLaplace(double slope)
    {
        var x = 2 * Scale * slope;
        var logRatio = x < SeriesLimit ? 1 - x * (0.5 - x / 3) : Math.Log(1 + x) / x;
        return -slope * (Central * logRatio + Noncentral / (1 + x));
    }

    public double Tail(double level) => Scale > 0
        ? NoncentralChiSquared.Tail(level / Scale, Central / Scale, Noncentral / Scale)
        : Central + Noncentral > level ? 1 : 0;
}
