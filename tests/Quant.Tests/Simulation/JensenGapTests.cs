using LsvStream.Domain.Models;
using LsvStream.Quant.Simulation;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace LsvStream.Quant.Tests.Simulation;

public sealed class JensenGapTests
{
    private const double Theta = 0.02, Kappa = 2, Start = 20;

    [Theory]
    [InlineData(0.2, 0.1)]
    [InlineData(0.42, 0.1)]
    [InlineData(0.42, 0.25)]
    public void The_ratio_is_that_of_the_exact_stationary_process(double xi, double dt)
    {
        // V has a gamma law, and its exact step is a Poisson mixture of gammas.
        var random = new Random(1);
        var shape = 2 * Kappa * Theta / (xi * xi);
        var decay = Math.Exp(-Kappa * dt);
        var scale = Theta * (1 - decay) / shape;
        double ofPaths = 0, ofSteps = 0;
        for (var path = 0; path < 100_000; path++)
        {
            var start = Gamma.Sample(random, shape, shape / Theta);
            var jumps = Poisson.Sample(random, Math.Max(start * decay / scale, Precision.DoublePrecision));
            var end = Gamma.Sample(random, shape + jumps, 1 / scale);
            var expectedMean = Theta + (start - Theta) * (1 - decay) / (Kappa * dt);
            var innovation = end - Theta - (start - Theta) * decay;
            ofSteps += Math.Sqrt(Math.Max(0, expectedMean + 0.5 * innovation));
            ofPaths += 0.5 * (Math.Sqrt(start) + Math.Sqrt(end));
        }

        var ratio = JensenGap.Ratio(WithXi(new(Theta, Kappa, Theta, xi, 0)), Start, Start + dt);

        Assert.Equal(1, (1 - ratio) / (1 - ofPaths / ofSteps), 0.15);
    }

    [Fact]
    public void Terms_that_ended_long_ago_leave_the_ratio_of_the_last()
    {
        var constant = new HestonParameters(Theta, Kappa, Theta, 0.4, 0);
        var withTerms = constant with { Xi = 0.1, XiTerms = [new(0, 0), new(1, 0.9), new(5, 0.4)] };

        var expected = JensenGap.Ratio(WithXi(constant), Start, Start + 0.1);

        Assert.Equal(expected, JensenGap.Ratio(WithXi(withTerms), Start, Start + 0.1), 1e-9);
    }

    private static Dynamics WithXi(HestonParameters heston) => new(heston, new(1, 0.1, 1, 0.01), null, new(0.5));
}
