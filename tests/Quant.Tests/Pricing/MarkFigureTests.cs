using static LsvStream.Quant.Tests.Pricing.BlackScholesFormulas;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Pricing;

/// <summary>The figures beside a mark's value. The model's date is a Wednesday, so theta is for one day.</summary>
public sealed class MarkFigureTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(30)]
    [InlineData(700)]
    public void Theta_is_the_change_when_the_expiry_is_a_day_nearer(int days)
    {
        var upper = Spot * (1 + Vol * Math.Sqrt(days / 365.0));
        double NoTouch(int left) => Surviving(Spot, left, _ => 1, upper: upper);

        var marks = BlackScholes().Marks(
        [
            Unit("vanilla", $"'expiry':{Day(days)},'optionType':'call','strike':{Spot}"),
            Unit("noTouch", $"'expiry':{Day(days)},'upper':{upper}"),
        ]);

        Assert.Equal(1, marks[0].Theta!.Value / (Option(Spot, days - 1, Spot, 1) - Option(Spot, days, Spot, 1)), 0.01);
        Assert.Equal(1, marks[1].Theta!.Value / (NoTouch(days - 1) - NoTouch(days)), 0.01);
    }

    [Fact]
    public void A_simulated_strip_has_the_theta_of_its_options()
    {
        int[] fixings = [40, 70, 100, 130];
        double Value(int gone) =>
            fixings.Sum(day => Option(Spot, day - gone, 1.25, 1) - 2 * Option(Spot, day - gone, 1.25, -1));
        var strip = Unit("accumulator", $"'fixings':{Days(fixings)},'side':'buy','strike':1.25,'gearing':2");

        var mark = BlackScholes().Mark(strip, 1 << 20);

        Assert.Equal(Value(1) - Value(0), mark.Theta!.Value, 5e-5);
    }

    [Fact]
    public void The_black_scholes_value_takes_the_quoted_vol_and_the_implied_vol_the_model_s()
    {
        var model = BlackScholes(0.15) with { Fit = BlackScholes().Fit };

        var marks = model.Marks(
            [
                Unit("vanilla", $"'expiry':{Day(200)},'optionType':'put','strike':1.3"),
                Unit("noTouch", $"'expiry':{Day(200)},'upper':1.4"),
                Unit("accumulator", $"'fixings':{Days(100, 200)},'side':'buy','strike':1.3,'gearing':2"),
            ],
            paths: 65_536);

        static double Fixing(int day) => Option(Spot, day, 1.3, 1) - 2 * Option(Spot, day, 1.3, -1);
        Assert.Equal(Option(Spot, 200, 1.3, -1), marks[0].BlackScholesValue!.Value, 1e-6);
        Assert.Equal(0.15, marks[0].ImpliedVol!.Value, 1e-5);
        Assert.Equal(Surviving(Spot, 200, _ => 1, upper: 1.4), marks[1].BlackScholesValue!.Value, 1e-5);
        Assert.Null(marks[1].ImpliedVol);
        Assert.Equal(Fixing(100) + Fixing(200), marks[2].BlackScholesValue!.Value, 2e-3);
    }

    [Fact]
    public void The_amount_that_hedges_a_foreign_payout_is_the_slope_of_its_domestic_value()
    {
        static double Domestic(double spot) => Surviving(spot, 200, rate => rate, upper: 1.4);

        var mark = BlackScholes().Mark(Unit("noTouch", $"'expiry':{Day(200)},'upper':1.4,'payoutCurrency':'EUR'"));

        Assert.Equal(1, mark.DeltaAmount!.Value * 2e-4 / (Domestic(Spot + 1e-4) - Domestic(Spot - 1e-4)), 0.005);
    }
}
