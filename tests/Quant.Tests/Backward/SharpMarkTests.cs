using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Tests.Pricing;
using static LsvStream.Quant.Tests.Pricing.BlackScholesFormulas;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Backward;

/// <summary>Touches and barriers against exact values, from overnight to two years.</summary>
public sealed class SharpMarkTests
{
    private const double FivePips = 0.0005;

    // The promises, for a payout of 1. Gamma's is for a move of one standard deviation.
    private const double ValueError = 2e-4, DeltaShare = 0.005, GammaError = 0.03;

    private static readonly int[] Terms = [1, 7, 91, 365, 730];

    public static TheoryData<int> Lives => [.. Terms];

    [Theory]
    [MemberData(nameof(Lives))]
    public void Under_black_scholes_touches_and_barriers_match_the_method_of_images(int days)
    {
        var deviation = Spot * Vol * Math.Sqrt(days / 365.0);
        double low = Spot - deviation, high = Spot + 1.3 * deviation, strike = Spot - 0.4 * deviation;
        var expiry = $"'expiry':{Day(days)}";
        var call = $"{expiry},'optionType':'call','strike':{strike}";

        var marks = BlackScholes().Marks(
        [
            Unit("noTouch", $"{expiry},'lower':{low},'upper':{high}"),
            Unit("noTouch", $"{expiry},'lower':{low},'payoutCurrency':'EUR'"),
            Unit("knockOut", $"{call},'upper':{high}"),
            Unit("noTouch", $"{expiry},'upper':{Spot + FivePips}"),
            Unit("knockOut", $"{call},'upper':{Spot + FivePips}"),
        ]);

        AssertValue(Surviving(Spot, days, _ => 1, low, high), marks[0]);
        AssertValue(Surviving(Spot, days, rate => rate, lower: low) / Spot, marks[1]);
        AssertValue(Surviving(Spot, days, rate => rate - strike, upper: high, from: strike), marks[2], high - strike);
        AssertAll(spot => Surviving(spot, days, _ => 1, upper: Spot + FivePips), marks[3], deviation);
        AssertAll(
            spot => Surviving(spot, days, rate => rate - strike, upper: Spot + FivePips, from: strike),
            marks[4],
            deviation,
            payout: Spot + FivePips - strike);
    }

    [Theory]
    [InlineData(0.0094, 1.41, 0.0137, 0.3)]
    [InlineData(0.0074, 0.5, 0.0074, 0.156)]
    [InlineData(0.012, 1, 0.014, 0.6)]
    public void Under_heston_ranges_match_the_sine_series(double v0, double kappa, double theta, double xi)
    {
        var heston = new HestonParameters(v0, kappa, theta, xi, Rho: 0);
        foreach (var days in Terms)
        {
            var deviation = Spot * Math.Sqrt(v0 * days / 365);
            double low = Spot - deviation, high = Spot + 2 * deviation;
            double Exact(double spot, double lower) => HestonRange.Value(heston, days / 365.0, spot, lower, high);

            var marks = WithoutCarry(heston, Spot).Marks([Range(days, low, high), Range(days, Spot - FivePips, high)]);

            AssertValue(Exact(Spot, low), marks[0]);
            AssertAll(spot => Exact(spot, Spot - FivePips), marks[1], deviation);
        }
    }

    // QuantLib's analytic double-barrier binary, at 12% with no rates.
    [Theory]
    [InlineData(0.45, 0.005705)]
    [InlineData(0.7, 0.136238)]
    public void A_narrow_overnight_range_has_its_value(double halfWidth, double value)
    {
        var model = WithoutCarry(new(0.0144, 1, 0.0144, 0, 0), spot: 150);

        AssertValue(value, model.Mark(Range(days: 1, 150 - halfWidth, 150 + halfWidth)));
    }

    // Central differences of QuantLib's analytic values, at 10% with no rates, to three figures.
    [Fact]
    public void Greeks_beside_a_barrier_match_published_figures()
    {
        var marks = WithoutCarry(new(0.01, 1, 0.01, 0, 0), spot: 1.1).Marks(
        [
            Unit("noTouch", $"'expiry':{Day(28)},'upper':1.1005"),
            Range(days: 7, 1.088, 1.111),
            Unit("knockOut", $"'expiry':{Day(28)},'optionType':'call','strike':1.07,'upper':1.102"),
        ]);

        Assert.Equal(-14.1, marks[0].Gamma!.Value, 0.5);
        Assert.Equal(-1.46, marks[1].Delta!.Value, 0.01);
        Assert.Equal(-0.78, marks[2].Gamma!.Value, 0.02);
    }

    [Fact]
    public void A_vol_of_variance_that_stops_leaves_the_value_of_the_model_without_one()
    {
        var stopped = new HestonParameters(0.01, 1, 0.01, Xi: 0.5, 0) { XiTerms = [new(0, 0), new(0.5, 0.5)] };
        var model = WithoutCarry(stopped, Spot);
        double Still(int days) => HestonRange.Value(new(0.01, 1, 0.01, 0, 0), days / 365.0, Spot, 1.15, 1.35);

        AssertValue(Still(180), model.Mark(Range(180, 1.15, 1.35)));
        Assert.InRange(model.Mark(Range(730, 1.15, 1.35)).Value!.Value - Still(730), 0.01, 0.2);
    }

    private static Trade Range(int days, double lower, double upper) =>
        Unit("noTouch", $"'expiry':{Day(days)},'lower':{lower},'upper':{upper}");

    private static ModelDocument WithoutCarry(HestonParameters heston, double spot) => BlackScholes() with
    {
        Spot = spot,
        Domestic = new(new([1], [1])),
        Foreign = new(new([1], [1])),
        Variance = heston,
        Leverage = new(LeverageInterpolation.Linear, [new(0, [spot], [1])]),
        Fit = new(),
    };

    private static void AssertValue(double exact, Mark mark, double payout = 1)
    {
        Assert.Equal(exact, mark.Value!.Value, ValueError * payout);
        Assert.InRange(mark.StandardError!.Value, Math.Abs(mark.Value.Value - exact), 2 * ValueError * payout);
    }

    private static void AssertAll(Func<double, double> exact, Mark mark, double deviation, double payout = 1)
    {
        const double Step = 5e-5;
        double down = exact(Spot - Step), here = exact(Spot), up = exact(Spot + Step);
        AssertValue(here, mark, payout);
        Assert.Equal(1, mark.Delta!.Value * 2 * Step / (up - down), DeltaShare);
        var gamma = (up - 2 * here + down) / (Step * Step);
        Assert.Equal(gamma, mark.Gamma!.Value, GammaError * payout / (deviation * deviation));
    }
}
