using LsvStream.Quant.Simulation;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace LsvStream.Quant.Tests.Simulation;

public sealed class SdeStepTests
{
    [Theory]
    [InlineData(0.2, 0.03)]
    [InlineData(0.02, 0.08)]
    [InlineData(0.01, 0.3)]
    [InlineData(0.0005, 0.3)]
    [InlineData(0, 0.9)]
    public void Each_branch_of_the_QE_step_has_the_exact_mean_and_variance(double start, double xi)
    {
        const double kappa = 1.4, theta = 0.014, dt = 0.08;
        const int points = 200_000;
        var step = new SquareRootStep(kappa, theta, xi, dt);

        var next = Enumerable.Range(0, points).Select(k =>
        {
            var shock = step.Shock(
                Lanes.All(start), Lanes.All(Normal.InvCDF(0, 1, (k + 0.5) / points)), out var mean, out var deviation);
            return (double)(mean + deviation * shock)[0];
        }).ToArray();

        var decay = Math.Exp(-kappa * dt);
        var variance = xi * xi * (1 - decay) / kappa * (start * decay + 0.5 * theta * (1 - decay));
        Assert.Equal(1, next.Mean() / (theta + (start - theta) * decay), 1e-4);
        Assert.Equal(1, next.Variance() / variance, 1e-3);
        Assert.True(next.Min() > -1e-8);
    }

    [Fact]
    public void Bonds_and_forwards_are_repriced_with_correlated_rates_and_a_skewed_leverage()
    {
        const int paths = 16384;
        var dynamics = new Dynamics(
            new(0.04, 1, 0.04, 0.4, -0.3), new(0.05, 0.2, 0.1, 0.08), new(0.05, 0.1, 0.2, 0.1), new(-0.4, 0.5, 0.2));
        var plan = BridgePlan.Even([.. Enumerable.Range(0, 61).Select(k => k / 12.0)]);
        var draws = new BrownianDraws(plan, paths);
        var normals = new StepNormals(paths);
        var variance = new VarianceBlock(paths);
        var spot = new SpotBlock(paths);
        draws.Start(1, 0, 0);
        variance.Reset(dynamics);
        spot.Reset(dynamics);

        for (var n = 1; n < plan.Times.Length; n++)
        {
            var step = new SdeStep(dynamics, plan.Times[n - 1], plan.Times[n]);
            draws.Next(normals);
            step.AdvanceVariance(variance, normals);
            step.AdvanceSpot(spot, variance, new(-1, 1, [1.2, 0.8]), normals);
        }

        // Without the quanto drift the forward would be out by 3%.
        float[] logDiscount = spot.LogDiscount.Scalars().ToArray(), y = spot.LogMoneyness.Scalars().ToArray();
        Assert.Equal(1, logDiscount.Average(x => Math.Exp(x)), 5e-4);
        Assert.Equal(1, logDiscount.Zip(y).Average(path => Math.Exp(path.First + path.Second)), 3e-3);
    }

    [Fact]
    public void Long_steps_keep_the_covariance_of_spot_with_a_rate()
    {
        // With ξ² dt near 2V, steps once overstated this by 5%, which cost a 30Y calibration 8 bp.
        const double theta = 0.02, kappa = 4, xi = 0.42, rateVol = 0.001, correlation = 0.5, dt = 0.2;
        var dynamics = new Dynamics(new(theta, kappa, theta, xi, 0), new(1, 0, 1, rateVol), null, new(correlation));
        var plan = BridgePlan.Even([.. Enumerable.Range(0, 101).Select(k => k * dt)], quasiRandom: false);
        var draws = new BrownianDraws(plan, 8192);
        var normals = new StepNormals(8192);
        var variance = new VarianceBlock(8192);
        var spot = new SpotBlock(8192);
        draws.Start(1, 0, 0);
        variance.Reset(dynamics);
        List<double> products = [];

        for (var n = 1; n < plan.Times.Length; n++)
        {
            var step = new SdeStep(dynamics, plan.Times[n - 1], plan.Times[n]);
            spot.Reset(dynamics);
            draws.Next(normals);
            step.AdvanceVariance(variance, normals);
            step.AdvanceSpot(spot, variance, new(-1, 1, [1, 1]), normals);
            float[] shocks = variance.SpotShock.Scalars().ToArray(), factors = spot.DomesticFactor.Scalars().ToArray();
            if (n > 5)
                products.AddRange(shocks.Zip(factors, (shock, factor) => shock * (factor - 1.0)));
        }

        // V is stationary, so it has a gamma law.
        var shape = 2 * kappa * theta / (xi * xi);
        var meanRoot = Math.Sqrt(theta / shape) * SpecialFunctions.Gamma(shape + 0.5) / SpecialFunctions.Gamma(shape);
        Assert.Equal(1, products.Average() / (correlation * rateVol * meanRoot * dt), 0.015);
    }
}
