using System.Text.Json;
using LsvStream.Domain.Models;
using LsvStream.Quant.ShortRates;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace LsvStream.Quant.Tests.ShortRates;

public class ClosedFormTests
{
    [Fact]
    public void Bond_puts_match_the_reference_values()
    {
        var puts = JsonSerializer.Deserialize<BondPut[]>(
            File.ReadAllText(TestFiles.Data("cir-bond-puts.json")), JsonSerializerOptions.Web)!;
        Assert.Equal(12, puts.Length);
        Assert.All(puts, put =>
        {
            var caplet = ResolvedCaplet.On(new([1], [Math.Exp(-put.FlatRate)]), new(put.Expiry, put.BondMaturity, 1));
            Assert.Equal(put.Put, put.Strike * caplet.Price(put.Cir, 1 / put.Strike - 1), 1e-8 * put.Put);
        });
    }

    [Theory]
    [InlineData(0.005, 0.3)]
    [InlineData(3, 700)]
    [InlineData(3, 760)]
    [InlineData(1600, 2)]
    [InlineData(4000, 9000)]
    public void The_tail_is_the_poisson_mixture_of_central_tails(double degrees, double noncentrality)
    {
        foreach (var z in new[] { -3, -1, -0.2, 0, 0.5, 2, 5 })
        {
            var x = Math.Max(1e-3, degrees + noncentrality + z * Math.Sqrt(2 * degrees + 4 * noncentrality));
            var expected = Enumerable.Range(0, (int)noncentrality + 50)
                .Sum(j => Poisson.PMF(noncentrality / 2, j)
                    * SpecialFunctions.GammaUpperRegularized(degrees / 2 + j, x / 2));
            Assert.Equal(expected, NoncentralChiSquared.Tail(x, degrees, noncentrality), 3e-9);
        }
    }

    [Theory]
    [InlineData(0.3, 0.0)]
    [InlineData(0.3, 1e-9)]
    [InlineData(1e-12, 1e-9)]
    [InlineData(0, 0)]
    public void Without_volatility_the_bond_discounts_along_the_mean(double kappa, double xi)
    {
        double Mean(double time) => 0.05 + (0.02 - 0.05) * Math.Exp(-kappa * time);
        var cir = new CirParameters(0.02, kappa, 0.05, xi);
        Assert.Equal(-Integrate.GaussLegendre(Mean, 0, 7), CirBond.LogPrice(cir, 7), 1e-12);
        Assert.Equal(Mean(7), CirBond.Forward(cir, 7), 1e-12);
    }

    [Fact]
    public void The_forward_is_the_slope_of_the_log_bond()
    {
        var cir = new CirParameters(0.03, 0.011, 0.0582, 0.74);
        Assert.Equal(
            (CirBond.LogPrice(cir, 2 - 1e-5) - CirBond.LogPrice(cir, 2 + 1e-5)) / 2e-5, CirBond.Forward(cir, 2), 1e-9);
    }

    private sealed record BondPut(
        CirParameters Cir, double FlatRate, double Expiry, double BondMaturity, double Strike, double Put);
}
