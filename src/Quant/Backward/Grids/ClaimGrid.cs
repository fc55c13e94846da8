using LsvStream.Domain.Models;
using LsvStream.Quant.Backward.Rates;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Quant.Backward.Grids;

/// <summary>A claim's time steps and variance nodes at one refinement. Solves at different spots share it.</summary>
internal sealed class ClaimGrid(ClaimDomain domain, GridPlan plan, int refinement)
{
    /// <summary>Keeps x = V / E[V] defined when the variance is zero.</summary>
    private const double LeastMeanVariance = 1e-14;

    /// <summary>How far steps shorten towards a period's ends: at 1, the first would be of second order.</summary>
    private const double Grading = 0.95;

    public ClaimDomain Domain => domain;

    public GridPlan Plan => plan;

    public GridShape Shape { get; } = plan.Coarsest with { Refinement = refinement };

    public int? SpotIndex => refinement * plan.CellsBelowSpot;

    public int VarianceIndex => refinement * plan.CellsBelowVariance;

    /// <summary>Through all the periods, in time order. Made by the thread that first needs them.</summary>
    public GridStep[] Steps => field ??= MakeSteps();

    /// <summary>In x = V / E[V].</summary>
    public double[] VarianceNodes => field ??= MakeVarianceNodes();

    private double[] MakeVarianceNodes()
    {
        if (!Shape.HasRandomVariance)
            return [1];
        var roots = domain.VarianceAxis.NodesThroughZero(Shape.VarianceNodes - 1, VarianceIndex);
        return Array.ConvertAll(roots, root => (1 + root) * (1 + root));
    }

    /// <summary>Short steps at the end damp a payoff's jumps; those at the start follow the early leverage.</summary>
    private static double Graded(double share) => double.Lerp(share, share * share * (3 - 2 * share), Grading);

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

    private GridStep[] MakeSteps()
    {
        var perPeriod = Shape.StepsAPeriod;
        var times = new double[perPeriod * Shape.Periods + 1];
        for (var k = 0; k + 1 < times.Length; k++)
        {
            var period = domain.Periods[k / perPeriod];
            times[k] = double.Lerp(period.Start, period.End, Graded(k % perPeriod / (double)perPeriod));
        }
        times[^1] = domain.Expiry;

        var rates = Shape.RateNodes > 1 ? RateChain.Along(domain.Model.Dynamics, times) : null;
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
}

/// <summary>One time step's coefficients.</summary>
/// <param name="Span">Its times.</param>
/// <param name="Carry">The forward's growth over it, as the grid sees it.</param>
/// <param name="Variance">What the variance does.</param>
/// <param name="Rates">What the rates do.</param>
internal readonly record struct GridStep(GridSpan Span, double Carry, VarianceStep Variance, RateStep Rates);

/// <summary>The variance's generator over a step of length dt, with m = E[V].</summary>
/// <param name="Mean">m.</param>
/// <param name="Pull">κθ dt / m.</param>
/// <param name="Diffusion">ξ² dt / 2m.</param>
/// <param name="Covariance">ρξ dt.</param>
internal readonly record struct VarianceStep(double Mean, double Pull, double Diffusion, double Covariance);
