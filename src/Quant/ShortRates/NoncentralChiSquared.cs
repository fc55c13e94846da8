using LsvStream.Quant.Numerics;
using MathNet.Numerics;

namespace LsvStream.Quant.ShortRates;

/// <summary>The law of a CIR factor, from no degrees of freedom to millions.</summary>
internal static class NoncentralChiSquared
{
    /// <summary>Above this half-variance the Hermite series is good to about 1e-9, and the Poisson sum is long.</summary>
    private const double NearlyNormal = 1500;
    private const int HermiteTerms = 30;
    private const double NegligibleWeight = 1e-14;

    /// <summary>The probability of exceeding <paramref name="x"/>.</summary>
    public static double Tail(double x, double degrees, double noncentrality)
    {
        if (x <= 0)
            return 1;
        var tail = degrees + 2 * noncentrality > NearlyNormal
            ? HermiteSeries(x, degrees, noncentrality)
            : PoissonSum(0.5 * x, 0.5 * Math.Max(degrees, 1e-12), 0.5 * noncentrality);
        return Math.Clamp(tail, 0, 1);
    }

    /// <summary>Σ Poisson(j; mean) Q(shape + j, x), outwards from the mode so that no weight underflows.</summary>
    private static double PoissonSum(double x, double shape, double mean)
    {
        var mode = (int)mean;
        var modeWeight = Math.Exp((mode == 0 ? 0 : mode * Math.Log(mean) - SpecialFunctions.FactorialLn(mode)) - mean);
        var modeTail = SpecialFunctions.GammaUpperRegularized(shape + mode, x);

        // Q(a + 1, x) − Q(a, x) = xᵃ e⁻ˣ / Γ(a + 1).
        var modeRise = Math.Exp((shape + mode) * Math.Log(x) - x - SpecialFunctions.GammaLn(shape + mode + 1));
        var sum = modeWeight * modeTail;
        var (weight, tail, rise) = (modeWeight, modeTail, modeRise);
        for (var j = mode + 1; weight > NegligibleWeight; j++)
        {
            (weight, tail, rise) = (weight * (mean / j), tail + rise, rise * (x / (shape + j)));
            sum += weight * tail;
        }
        (weight, tail, rise) = (modeWeight, modeTail, modeRise);
        for (var j = mode; j > 0 && weight > NegligibleWeight; j--)
        {
            (weight, rise) = (weight * (j / mean), rise * ((shape + j) / x));
            tail -= rise;
            sum += weight * tail;
        }
        return sum;
    }

    /// <summary>
    /// Φ(−z) + φ(z) Σ hₙ Heₙ₋₁(z). H(t) = Σ hₙtⁿ is the standardised moment function over the normal's, and
    /// (1 − δt)² H′ = (pt² − δ²t³) H gives each coefficient from the four before it.
    /// </summary>
    private static double HermiteSeries(double x, double degrees, double noncentrality)
    {
        var deviation = Math.Sqrt(2 * (degrees + 2 * noncentrality));
        var (z, delta) = ((x - degrees - noncentrality) / deviation, 2 / deviation);
        if (Math.Abs(z) > 12)
            return z > 0 ? 0 : 1;
        var p = delta * delta * (degrees + 3 * noncentrality) / deviation;
        double h = 0, h1 = 0, h2 = 1, h3 = 0, hermite = z * z - 1, previous = z, sum = 0;
        for (var n = 2; n < HermiteTerms; n++)
        {
            (h, h1, h2, h3) = ((2 * delta * n * h - delta * delta * ((n - 1) * h1 + h3) + p * h2) * (1.0 / (n + 1)), h, h1, h2);
            sum += h * hermite;
            (hermite, previous) = (z * hermite - n * previous, hermite);
        }
        return Black.Cdf(-z) + Black.Pdf(z) * sum;
    }
}
