using System.Numerics;
using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using MathNet.Numerics;

namespace LsvStream.Quant.ShortRates;

/// <summary>
/// The zero bond of a pure CIR rate, A(t) exp(−B(t) g₀), in a form that holds as ξ or κ goes to zero.
/// </summary>
/// <remarks>
/// With γ = √(κ² + 2ξ²) and τ = (1 − e^(−γt)) / γ, everything is smooth in u = (γ − κ) τ / 2 &lt; 1/2.
/// </remarks>
internal static class CirBond
{
    /// <summary>Below this u, two terms of the series of −ln(1 − u) / u are exact in double precision.</summary>
    private const double SeriesLimit = 1e-9;

    /// <summary>ln E[exp(−∫g)] to <paramref name="time"/> years.</summary>
    public static double LogPrice(CirParameters cir, double time) => LogLevel(cir, time) - Slope(cir, time) * cir.G0;

    /// <summary>The instantaneous forward rate, −∂ ln P / ∂t = κθB + g₀B′.</summary>
    public static double Forward(CirParameters cir, double time)
    {
        var (gamma, tau, u) = Terms(cir, time);
        return (cir.Kappa * cir.Theta * tau + cir.G0 * Math.Exp(-gamma * time) / (1 - u)) / (1 - u);
    }

    /// <summary>B(t): the fall in the bond's log price for a unit rise in the rate.</summary>
    public static double Slope(CirParameters cir, double time)
    {
        var (_, tau, u) = Terms(cir, time);
        return tau / (1 - u);
    }

    /// <summary>B(t) at a time in each lane, for a positive κ. It loses the digits that γt lacks of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Doubles Slopes(CirParameters cir, Doubles times)
    {
        var gamma = Gamma(cir);
        var tau = 1 / gamma * (Doubles.One - Vector.Exp(-gamma * times));
        return tau / (Doubles.One - cir.Xi * cir.Xi / (gamma + cir.Kappa) * tau);
    }

    /// <summary>ln A(t) = −κθ ∫B.</summary>
    public static double LogLevel(CirParameters cir, double time)
    {
        var (gamma, tau, u) = Terms(cir, time);
        if (gamma == 0)
            return 0;
        var logRatio = u < SeriesLimit ? 1 + 0.5 * u : -SpecialFunctions.Log1p(-u) / u;
        return -2 * cir.Kappa * cir.Theta / (gamma + cir.Kappa) * (time - tau * logRatio);
    }

    private static double Gamma(CirParameters cir) => Math.Sqrt(cir.Kappa * cir.Kappa + 2 * cir.Xi * cir.Xi);

    private static (double Gamma, double Tau, double U) Terms(CirParameters cir, double time)
    {
        var gamma = Gamma(cir);
        var tau = MeanReversion.DecayedTime(gamma, time);
        return (gamma, tau, gamma == 0 ? 0 : cir.Xi * cir.Xi * tau / (gamma + cir.Kappa));
    }
}
