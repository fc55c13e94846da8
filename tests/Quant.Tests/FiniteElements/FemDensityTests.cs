using LsvStream.Domain.Models;
using LsvStream.Quant.FiniteElements;
using LsvStream.Quant.FokkerPlanck;

namespace LsvStream.Quant.Tests.FiniteElements;

public class FemDensityTests
{
    private static readonly HestonParameters Heston = new(0.0094, 1.4124, 0.0137, 0.2988, -0.5);
    private static readonly MoneynessGrid Grid = new(30);
    private static readonly TimeStep Year = new(0, 1, 0, 0.2);

    [Fact]
    public void The_conditional_variance_averages_to_the_mean_variance_and_leans_with_rho()
    {
        var density = new FemDensity(Heston, Grid, 0.1, 0.2);
        var (variance, mass) = Run(density, 0, 30);
        Assert.Equal(Heston.Mean(1), variance.Zip(mass, (v, share) => v * share).Sum(), 1e-5);
        Assert.All(variance, v => Assert.InRange(v, 1e-3, 0.3));
        Assert.True(variance[Grid.Centre - 10] > 1.5 * variance[Grid.Centre + 10]);
    }

    [Fact]
    public void A_fork_steps_on_its_own()
    {
        var density = new FemDensity(Heston, Grid, 0.1, 0.2);
        Run(density, 0, 10);
        var fork = density.Fork();
        var first = Run(density, 10, 20).Variance;
        Assert.All(Run(fork, 10, 20).Variance.Zip(first), pair => Assert.Equal(1, pair.First / pair.Second, 1e-3));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-0.92)]
    public void The_quadrature_is_exact_for_powers_times_the_weight(double beta) =>
        Assert.All(Enumerable.Range(0, 10), power =>
        Assert.Equal(1 / (power + beta + 1),
            PowerRule.Of(5, beta).Sum(point => point.Weight * Math.Pow(point.Node, power)), 1e-12));

    private static (double[] Variance, double[] Mass) Run(ITwoFactorDensity density, int from, int to)
    {
        for (var k = from; k < to; k++)
            density.Advance(
                Year.Part(Math.Pow(k / 30.0, 2), Math.Pow((k + 1) / 30.0, 2)), [.. Grid.Nodes.Select(_ => 1.0)]);
        double[] variance = new double[Grid.Count], mass = new double[Grid.Count];
        density.Measure(variance, mass);
        return (variance, mass);
    }
}
