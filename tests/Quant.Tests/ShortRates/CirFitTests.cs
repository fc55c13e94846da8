using CsCheck;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Markets;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Quant.Tests.ShortRates;

public class CirFitTests
{
    private static readonly CirParameters Dollar = new(0.0001, 0.0837, 0.5469, 0.0274);
    private static readonly CirParameters Euro = new(0.0001, 0.011, 1.1656, 0.037);

    private static readonly (int, double)[] Humped =
        [(1, 0.0055), (2, 0.0083), (3, 0.0095), (5, 0.0101), (7, 0.0102), (10, 0.01), (15, 0.0097), (20, 0.0093)];

    [Theory]
    [InlineData("Black", 0.01, 0.4, true)]
    [InlineData("Normal", -0.004, 0.004, false)]
    [InlineData("ShiftedBlack", -0.004, 0.15, false)]
    public void Recovers_the_spread_of_the_rate_that_made_the_caps(
        string type, double rate, double roughVol, bool dollar)
    {
        var truth = dollar ? Dollar : Euro;
        var blank = CapMarkets.Of(
            Enum.Parse<CapVolType>(type), rate, Enumerable.Range(1, 10).Select(years => (years, roughVol)));
        var vols = CirFit.Evaluate(blank, truth).Caps;
        var market = blank with { Caps = [.. blank.Caps.Select((cap, i) => cap with { Vol = vols[i].ModelVol })] };

        var fit = CirFit.Fit(market);

        Assert.All(fit.Caps, cap => Assert.InRange(cap.ModelVol / cap.MarketVol, 0.985, 1.015));
        Assert.InRange(Deviation(fit.Parameters, 5) / Deviation(truth, 5), 0.97, 1.03);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void A_near_gaussian_factor_gives_its_normal_vol()
    {
        var market = CapMarkets.Of(CapVolType.Normal, 0, [(2, 0.01)]);
        var cap = Assert.Single(CirFit.Evaluate(market, new(100, 0, 0, 0.001)).Caps);
        Assert.Equal(0.01, cap.ModelVol, 2e-5);
        Assert.Equal(("USD", "2Y", "normal"), (cap.Currency, cap.Tenor, cap.VolType));
    }

    [Fact]
    public void One_cap_is_met_by_a_factor_that_keeps_away_from_zero()
    {
        var fit = CirFit.Fit(CapMarkets.Of(CapVolType.Normal, 0.02, [(5, 0.008)]));
        Assert.Equal(0.008, fit.Caps[0].ModelVol, 1e-6);
        Assert.True(fit.Parameters.G0 > 3 * Deviation(fit.Parameters, 5));
    }

    [Fact]
    public void A_tiny_tick_makes_a_tiny_change()
    {
        var market = CapMarkets.Of(CapVolType.Normal, 0.03, Humped);
        var ticked =
            market with { Caps = market.Caps.SetItem(2, market.Caps[2] with { Vol = market.Caps[2].Vol + 1e-7 }) };
        var before = CirProblem.ToPoint(CirFit.Fit(market).Parameters);
        var after = CirProblem.ToPoint(CirFit.Fit(ticked).Parameters);
        Assert.All(before.Zip(after), pair => Assert.Equal(pair.First, pair.Second, 2e-3));
    }

    [Fact]
    public void Vols_that_no_factor_can_follow_are_named()
    {
        var fit = CirFit.Fit(CapMarkets.Of(CapVolType.Normal, 0.02, [(1, 0.001), (2, 0.02), (3, 0.02), (4, 0.02)]));
        Assert.Contains(fit.Warnings, warning => warning.Code == "capFit");
        Assert.Contains(fit.Warnings, warning => warning.Code == "cirBound" && warning.Message.Contains("lower bound"));
    }

    [Fact]
    public void A_cap_with_nothing_left_to_fix_is_left_out_by_name()
    {
        var market = CapMarkets.Of(CapVolType.Normal, 0.02, [(1, 0.005), (2, 0.006)]);
        var fit = CirFit.Fit(
            market with { Caps = market.Caps.SetItem(0, market.Caps[0] with { Caplets = [new Caplet(0, 1, 1)] }) });
        Assert.Equal("2Y", Assert.Single(fit.Caps).Tenor);
        Assert.Contains("1Y", Assert.Single(fit.Warnings).Message);
    }

    [Fact]
    public void Any_market_gives_finite_parameters_that_meet_the_feller_condition() =>
        Gen.Select(
            Gen.Enum<CapVolType>(), Gen.Double[0.001, 0.4], Gen.Double[0.02, 1.5].Array[1, 8], Gen.Double[0, 0.05])
            .Seeded().Sample((type, rate, vols, offset) =>
            {
                var scale = type == CapVolType.Normal ? 0.02 : 1;
                var fit = CirFit.Fit(
                    CapMarkets.Of(type, rate, vols.Select((vol, i) => (1 + 4 * i, scale * vol)), offset));
                var cir = fit.Parameters;
                Assert.InRange(2 * cir.Kappa * cir.Theta / (cir.Xi * cir.Xi), 3.99, 401);
                Assert.True(double.IsFinite(cir.G0) && fit.Caps.All(cap => double.IsFinite(cap.ModelVol)));
            }, iter: 150);

    private static double Deviation(CirParameters cir, double time)
    {
        var decay = Math.Exp(-cir.Kappa * time);
        return cir.Xi * Math.Sqrt((1 - decay) / cir.Kappa * (cir.G0 * decay + 0.5 * cir.Theta * (1 - decay)));
    }
}
