using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Tests.Leverage;

/// <summary>Prices options on a solver's point masses.</summary>
internal static class PointMasses
{
    /// <summary>The implied σ√T at each of the rising <paramref name="strikes"/>, in ln(K/F).</summary>
    public static double[] Deviations(double[] y, double[] mass, double[] strikes)
    {
        // Puts struck at the nodes are smooth in the strike; one between them would see the point masses.
        double Put(double strike) => y.Zip(mass, (at, p) => p * Math.Max(0, Math.Exp(strike) - Math.Exp(at))).Sum();
        var puts = new double[strikes.Length];
        Spline.Resample(y, Array.ConvertAll(y, Put), strikes, puts);
        return [.. strikes.Zip(puts, (k, put) => Black.ImpliedDeviation(k, put - Math.Max(0, Math.Exp(k) - 1), 0.1))];
    }
}
