using LsvStream.Domain.Models;
using LsvStream.Quant.Backward.Rates;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Quant.Backward.Grids;

/// <summary>One time step's coefficients.</summary>
/// <param name="Span">Its times.</param>
/// <param name="Carry">The forward's growth over it, as the grid sees it.</param>
/// <param name="Variance">What the variance does.</param>
/// <param name="Rates">What the rates do.</param>
internal readonly record struct GridStep(GridSpan Span, double Carry, VarianceStep Variance, RateStep Rates)
{
    /// <summary>Keeps x = V / E[V] defined when the variance is zero.</summary>
    private const double LeastMeanVariance = 1e-14;

    /// <summary>One for each span of <paramref name="times"/>, which run from zero to the domain's expiry.</summary>
    public static GridStep[] Along(ClaimDomain domain, double[] times, int rateNodes)
    {
        var rates = rateNodes > 1 ? RateChain.Along(domain.Model.Dynamics, times) : null;
        var growth = Array.ConvertAll(times, domain.LogGrowth);
        var followsForward = !domain.Claim.HasBarrier;
        double ModelOrigin(int k) => (followsForward ? growth[k] : 0) - domain.ForwardGap * times[k] / domain.Expiry;
        var steps = new GridStep[times.Length - 1];
        for (var k = 0; k < steps.Length; k++)
        {
            steps[k] = new(
                new(times[k], times[k + 1], ModelOrigin(k), ModelOrigin(k + 1)),
                Carry: followsForward ? 0 : growth[k + 1] - growth[k],
                VarianceOver(domain.Model.Dynamics.Variance, times[k], times[k + 1]),
                rates?[k] ?? default);
        }
        return steps;
    }

    private static VarianceStep VarianceOver(HestonParameters heston, double start, double end)
    {
        var length = end - start;
        var memory = Math.Exp(-heston.Kappa * start) * MeanReversion.DecayedTime(heston.Kappa, length) / length;
        var mean = Math.Max(LeastMeanVariance, double.Lerp(heston.Theta, heston.V0, memory));
        var xi = heston.XiOver(start, end);
        return new(
            Mean: mean,
            Pull: length * heston.Kappa * heston.Theta / mean,
            Diffusion: 0.5 * length * xi * xi / mean,
            Covariance: length * heston.Rho * xi);
    }
}

/// <summary>The variance's generator over a step of length dt, with m = E[V].</summary>
/// <param name="Mean">m.</param>
/// <param name="Pull">κθ dt / m.</param>
/// <param name="Diffusion">ξ² dt / 2m.</param>
/// <param name="Covariance">ρξ dt.</param>
internal readonly record struct VarianceStep(double Mean, double Pull, double Diffusion, double Covariance);
