using LsvStream.Quant.Numerics;
using MathNet.Numerics;

namespace LsvStream.Quant.ShortRates;

/// <summary>The law of a CIR factor, from no degrees of freedom to millions.</summary>
internal static class NoncentralChiSquared
{
    /// <summary>
    /// Above this half-variance the Hermite series is good to about 1e-9, and the Poisson sum is long.
    /// </summary>
    private const double NearlyNormal = 1500;
    private const int HermiteTerms = 30;
    private const double NegligibleWeight = 1e-14;

    /// <summary>A Poisson law has a negligible weight beyond this many standard deviations below its mean.</summary>
    private const double PoissonReach = 8;

    /// <summary>The gamma function needs a positive shape.</summary>
    private const double LeastDegrees = 1e-12;

    /// <summary>Beyond this many standard deviations the tail is 0 or 1, and the series diverges.</summary>
    private const double Reach = 12;

    /// <summary>The probability of exceeding <paramref name="x"/>.</summary>
    public static double Tail(double x, double degrees, double noncentrality)
    {
        if (x <= 0)
            return 1;
        var tail = degrees + 2 * noncentrality > NearlyNormal
            ? HermiteSeries(x, degrees, noncentrality)
            : PoissonSum(0.5 * x, 0.5 * Math.Max(degrees, LeastDegrees), 0.5 * noncentrality);
        return Math.Clamp(tail, 0, 1);
    }

    /// <summary>
    /// Ding's series, which needs no incomplete gamma function: 1 − Σ rise(i) P(Poisson(mean) ≤ i), where
    /// rise(i) = xᵃ e⁻ˣ / Γ(a + 1) at a = shape + i.
    /// </summary>
    private static double PoissonSum(double x, double shape, double mean)
    {
        var first = (int)Math.Max(0, mean - PoissonReach * Math.Sqrt(mean));
        var rise = Math.Exp((shape + first) * Math.Log(x) - x - SpecialFunctions.GammaLn(shape + first + 1));
        if (!double.IsNormal(rise))
            return x > shape + first ? 0 : 1;
        var weight = Math.Exp((first == 0 ? 0 : first * Math.Log(mean) - SpecialFunctions.FactorialLn(first)) - mean);
        var atMost = weight;
        var below = rise * atMost;
        for (double i = first + 1; shape + i < x || rise > NegligibleWeight; i++)
        {
            if (i < mean || weight > NegligibleWeight)
            {
                weight *= mean / i;
                atMost += weight;
            }
            rise *= x / (shape + i);
            below += rise * atMost;
        }
        return 1 - below;
    }

    /// <summary>
    /// Φ(−z) + φ(z) Σ hₙ Heₙ₋₁(z). H(t) = Σ hₙtⁿ is the standardised moment function over the normal's, and
    /// (1 − δt)² H′ = (pt² − δ²t³) H gives each coefficient from the four before it.
    /// </summary>
    private static double HermiteSeries(double x, double degrees, double noncentrality)
    {
        var deviation = Math.Sqrt(2 * (degrees + 2 * noncentrality));
        var z = (x - degrees - noncentrality) / deviation;
        var delta = 2 / deviation;
        if (Math.Abs(z) > Reach)
            return z > 0 ? 0 : 1;
        var p = delta * delta * (degrees + 3 * noncentrality) / deviation;
        Span<double> h = stackalloc double[HermiteTerms + 2];

        // h[n + 1] holds hₙ, so that h₋₁ is there and zero.
        h[1] = 1;
        var hermite = z * z - 1;
        var previous = z;
        var sum = 0.0;
        for (var n = 2; n < HermiteTerms; n++)
        {
            var rise = 2 * delta * n * h[n + 1] - delta * delta * ((n - 1) * h[n] + h[n - 2]) + p * h[n - 1];
            h[n + 2] = rise * (1.0 / (n + 1));
            sum += h[n + 2] * hermite;
            var next = z * hermite - n * previous;
            previous = hermite;
            hermite = next;
        }
        return Black.Cdf(-z) + Black.Pdf(z) * sum;
    }
}
