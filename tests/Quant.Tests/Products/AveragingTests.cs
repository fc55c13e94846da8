using MathNet.Numerics;
using static LsvStream.Quant.Tests.Pricing.BlackScholesFormulas;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Products;

/// <summary>Average-rate options, and swaps on realised variance and vol, against closed forms.</summary>
public sealed class AveragingTests
{
    private const int Paths = 65_536;

    [Fact]
    public void An_average_of_one_past_and_two_future_fixings_is_an_integral_of_vanillas()
    {
        // With the first two rates known, it is a third of a call on the last.
        double AfterSecond(double second) => Option(second, 150, Math.Max(1e-9, 3 * 1.24 - 1.2 - second), 1) / 3;
        var terms = $"'fixings':{Days(-10, 100, 250)},'pastFixings':{{{Day(-10)}:1.2}}";

        var mark = BlackScholes().Mark(Unit("averageRate", $"{terms},'optionType':'call','strike':1.24"), 4 * Paths);

        AssertAgrees(Surviving(Spot, 100, AfterSecond), mark, maxError: 6e-5);
        var slope = (Surviving(Spot + 1e-4, 100, AfterSecond) - Surviving(Spot - 1e-4, 100, AfterSecond)) / 2e-4;
        Assert.Equal(slope, mark.Delta!.Value, 0.005 * slope);
        Assert.Equal(1.2, mark.Accrued);
    }

    [Theory]
    [InlineData("USD", DomesticRate, -1)]
    [InlineData("EUR", ForeignRate, 1)]
    public void A_variance_swap_is_worth_the_mean_square_of_its_returns(string currency, double rate, int itoSign)
    {
        const int Returns = 90;
        var drift = (DomesticRate - ForeignRate + itoSign * Vol * Vol / 2) / 365;
        var first = Math.Log(Spot / 1.24) + drift;
        var squares = Returns * Vol * Vol / 365 + first * first + (Returns - 1) * drift * drift;
        var terms = $"'fixings':{Days(Enumerable.Range(0, Returns + 1))},'pastFixings':{{{Day(0)}:1.24}}";

        var mark = BlackScholes().Mark(
            Unit("varianceSwap", $"{terms},'strike':0.1,'annualisation':365,'notionalCurrency':'{currency}'"), Paths);

        var points = 100 * (365 * squares / Returns - 0.01) / 0.2;
        AssertAgrees(Math.Exp(-rate * Returns / 365) * points, mark, maxError: 0.03);
        Assert.Equal(currency, mark.Currency.Code);
    }

    [Fact]
    public void A_volatility_swap_loses_the_convexity_of_a_chi_distribution()
    {
        const int Returns = 10;
        var meanOfChi = Math.Sqrt(2.0 / Returns) * SpecialFunctions.Gamma(5.5) / SpecialFunctions.Gamma(5);
        var terms = $"'fixings':{Days(Enumerable.Range(400, Returns + 1))},'strike':0.1,'annualisation':365";

        var mark = BlackScholes().Mark(Unit("volatilitySwap", terms), Paths);

        AssertAgrees(Math.Exp(-DomesticRate * 410 / 365) * 100 * (Vol * meanOfChi - 0.1), mark, maxError: 0.035);
    }

    [Fact]
    public void Under_heston_a_variance_swap_is_worth_the_mean_of_the_variance()
    {
        var heston = BlackScholes(vol: 1) with { Variance = new(0.01, 1.5, 0.02, 0.3, -0.4), Fit = new() };
        var mean = 0.02 + (0.01 - 0.02) * (1 - Math.Exp(-1.5)) / 1.5;
        var terms = $"'fixings':{Days(Enumerable.Range(0, 366))},'strike':0.1,'annualisation':365";

        var mark = heston.Mark(Unit("varianceSwap", terms), Paths);

        AssertAgrees(Math.Exp(-DomesticRate) * 100 * (mean - 0.01) / 0.2, mark, maxError: 0.03);
    }
}
