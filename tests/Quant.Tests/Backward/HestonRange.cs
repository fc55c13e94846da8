using LsvStream.Domain.Models;

namespace LsvStream.Quant.Tests.Backward;

/// <summary>A double no-touch under Heston with no correlation or carry, as a sine series in ln S.</summary>
/// <remarks>
/// Given the integrated variance I, the n-th term decays as exp(−½(kₙ² + ¼) I), whose mean is a CIR bond.
/// </remarks>
internal static class HestonRange
{
    public static double Value(HestonParameters heston, double years, double spot, double lower, double upper)
    {
        var width = Math.Log(upper / lower);
        var place = Math.Log(spot / lower);
        double sum = 0, decay = 1;
        for (var n = 1; decay > 1e-16; n++)
        {
            var k = n * Math.PI / width;
            var coefficient = 2 / width * k * (1 - Math.Cos(n * Math.PI) * Math.Exp(-width / 2)) / (k * k + 0.25);
            decay = Transform(heston, years, 0.5 * (k * k + 0.25));
            sum += coefficient * Math.Exp(place / 2) * Math.Sin(k * place) * decay;
        }
        return sum;
    }

    /// <summary>E[exp(−s ∫V dt)]. With no vol of variance, V must start at its mean.</summary>
    private static double Transform(HestonParameters heston, double years, double s)
    {
        if (heston.Xi == 0)
            return Math.Exp(-s * heston.V0 * years);
        var gamma = Math.Sqrt(heston.Kappa * heston.Kappa + 2 * s * heston.Xi * heston.Xi);
        var fade = Math.Exp(-gamma * years);
        var denominator = (gamma + heston.Kappa) * (1 - fade) + 2 * gamma * fade;
        var logLevel = Math.Log(2 * gamma / denominator) + 0.5 * (heston.Kappa - gamma) * years;
        var shape = 2 * heston.Kappa * heston.Theta / (heston.Xi * heston.Xi);
        return Math.Exp(shape * logLevel - 2 * s * heston.V0 * (1 - fade) / denominator);
    }
}
