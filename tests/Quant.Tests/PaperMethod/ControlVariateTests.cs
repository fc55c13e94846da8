using LsvStream.Quant.PaperMethod;
using LsvStream.Quant.Simulation;
using MathNet.Numerics.Distributions;

namespace LsvStream.Quant.Tests.PaperMethod;

public class ControlVariateTests
{
    [Fact]
    public void The_weights_remove_all_that_the_controls_explain()
    {
        // X = 1 + 2Y − 3Z + noise, with correlated controls whose means are 5 and 0.
        var normal = new Normal(0, 1, new Random(1));
        var sums = default(ControlSums);
        for (var i = 0; i < 20_000; i++)
        {
            double z = normal.Sample();
            double y = 5 + z + normal.Sample();
            double x = 1 + 2 * y - 3 * z + 0.1 * normal.Sample();
            sums += new ControlSums(x, y, z, x * x, y * y, z * z, x * y, x * z, y * z);
        }
        var estimate = ControlVariates.Expectation(sums, 20_000, 5, 0);
        Assert.Equal(11, estimate.Value, 0.003);
        Assert.Equal(5.01 / 0.01, estimate.Reduction, 25.0);
    }

    [Fact]
    public void An_empty_tail_takes_the_papers_weights()
    {
        // λ = −ζ and η = −C, with ζ = 0.002, C = 0.01 and a sample mean of Z of 0.003.
        var estimate = ControlVariates.Expectation(default(ControlSums) with { Z = 0.3, ZZ = 1 }, 100, 0.01, 0.002);
        Assert.Equal(-0.002 * (0 - 0.01) - 0.01 * (0.003 - 0.002), estimate.Value, 1e-15);
    }

    [Fact]
    public void Identical_systems_give_back_the_solvers_conditional_variance()
    {
        var kernel = new KernelSums(40, 0.5, 0.004);
        var sums = new NodeSums(kernel, kernel, kernel.Square, default, default);
        Assert.Equal(0.011, ControlVariates.ConditionalVariance(sums, 1000, 0.011).Value, 1e-15);
    }

    [Fact]
    public void The_sorted_truncated_sums_equal_sums_over_every_particle()
    {
        var dynamics = Dynamics.Of(Heston.ExactModels.Read("heston-2cir")) with { Correlation = new(-0.3, 0.12, 0.63) };
        var block = new ParticleBlock(dynamics, new([0, 1], [1], quasiRandom: false), new(), 0, 800);
        block.Advance(new(dynamics, 0, 1), new(-1, 1, [1.2, 0.8]), new(dynamics.TwoFactor(), 0, 1), new(-1, 1, [1, 1]));
        var grid = SliceGrid.Of(1, 0.1, 1, 0.1, new(800));
        var sums = new NodeSums[SliceGrid.Count];

        new ParticleSums(1024).Take(block, grid, 0.04, 0.01, sums);

        SpotBlock hybrid = block.Hybrid, twin = block.Twin!, unadjusted = block.Unadjusted!;
        double Sum(Func<int, double> term) => Enumerable.Range(0, 800).Sum(term);
        double Spot(SpotBlock system, int i) => Math.Exp(system.LogMoneyness.Scalars()[i]);
        double Discount(int i) => Math.Exp(hybrid.LogDiscount.Scalars()[i]);
        double Variance(int i) => block.Variance.Value.Scalars()[i];
        double Foreign(SpotBlock system, int i) => system.ForeignFactor.Scalars()[i] - 0.01;
        double Domestic(int i) => hybrid.DomesticFactor.Scalars()[i] - 0.04;
        foreach (var (strike, taken) in grid.Strikes.Zip(sums))
        {
            double Kernel(SpotBlock system, int i) =>
                Math.Exp(-0.5 * Math.Pow((Spot(system, i) - strike) / grid.Bandwidth, 2));
            double Call(int i) => Discount(i) * Math.Max(0, Spot(hybrid, i) - strike);
            Assert.Equal(Sum(i => Discount(i) * Kernel(hybrid, i)), taken.Hybrid.Weight, 1e-3);
            Assert.Equal(Sum(i => Variance(i) * Kernel(twin, i)), taken.Twin.Moment, 1e-5);
            Assert.Equal(Sum(i => Discount(i) * Math.Pow(Variance(i), 2) * Kernel(hybrid, i) * Kernel(twin, i)),
                taken.Cross, 1e-7);
            Assert.Equal(Sum(i => Call(i) * Foreign(hybrid, i) * Foreign(unadjusted, i)), taken.Call.XZ, 1e-7);
            Assert.Equal(
                Sum(i => Call(i) > 0 ? Discount(i) * (Domestic(i) - Foreign(hybrid, i)) : 0), taken.Digital.X, 1e-5);
            Assert.Equal(Sum(i => Domestic(i) - Foreign(unadjusted, i)), taken.Digital.Z, 1e-5);
        }
    }
}
