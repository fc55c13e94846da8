using LsvStream.Domain.Models;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Tests.Markets;

namespace LsvStream.Quant.Tests.Curves;

public class RateCurveTests
{
    // From QuantLib 1.29's PiecewiseLogLinearDiscount, at 30, 365, 1500, 3650 and 5000 days.
    [Theory]
    [InlineData("USD", "ON=4.36 3M=4.32 6M=4.25", "18M=4.14 5Y=4.05 10Y=4.07",
        new[] { 0.9964237582, 0.95924344576, 0.8473347444, 0.66735775757, 0.57414792246 })]
    [InlineData("SEK", "ON=-0.5 3M=-0.4 6M=-0.3", "18M=-0.2 5Y=0.1 10Y=0.6",
        new[] { 1.00033632718, 1.00228180106, 0.99707375253, 0.94128887685, 0.9033513783 })]
    [InlineData("NZD", "ON=30 3M=32 6M=35", "18M=33 5Y=28 10Y=24",
        new[] { 0.97501435721, 0.73439407919, 0.34938999431, 0.14593207918, 0.08895832544 })]
    public void Deposits_and_swaps_bootstrap_as_in_QuantLib(
        string code, string deposits, string swaps, double[] expected)
    {
        var curve = OwnCurve(Market(code).Rates("deposit", code, deposits).Rates("swap", code, swaps).Resolve());
        Assert.All(
            expected.Zip([30, 365, 1500, 3650, 5000]),
            point => Assert.Equal(point.First, curve.Discount(point.Second / 365.0), 1e-10));
    }

    [Fact]
    public void A_zero_rate_is_continuous_from_the_valuation_date()
    {
        var curve = OwnCurve(Market("USD").Rates("zero", "USD", "1Y=3 2Y=5").Resolve());
        Assert.Equal(Math.Exp(-0.015), curve.Discount(0.5), 1e-14);
        Assert.Equal(Math.Exp(-0.10 - 0.07), curve.Discount(3), 1e-14);
    }

    [Fact]
    public void A_long_deposit_is_simply_compounded_under_the_day_count_and_lag_that_are_set()
    {
        const string Settings = """{"currencies":{"USD":{"spotLag":0,"depositDayCount":"act365"}}}""";
        var curve = OwnCurve(Market("USD", Settings).Rates("deposit", "USD", "2Y=5").Resolve());
        Assert.Equal(1 / 1.1, curve.Discount(2), 1e-14);
    }

    [Fact]
    public void Of_two_quotes_for_one_tenor_the_newer_stands()
    {
        var market = Market("USD").Rates("deposit", "USD", "1Y=9").After(1).Rates("zero", "USD", "1Y=3").Resolve();
        Assert.Equal(Math.Exp(-0.03), OwnCurve(market).Discount(1), 1e-14);
        Assert.Equal(
            "Dropped USD 1Y deposit: USD 1Y zero has the same maturity.", market.Warning(WarningCode.DuplicateQuote));
    }

    [Fact]
    public void A_swap_that_no_discount_factor_fits_is_dropped()
    {
        var market = Market("USD").Rates("swap", "USD", "1Y=1 20Y=1 21Y=20").Resolve();
        Assert.StartsWith("Dropped USD 21Y swap", market.Warning(WarningCode.UnusableQuote));
    }

    [Fact]
    public void A_rate_out_of_line_is_flagged()
    {
        var market = Market("USD").Rates("swap", "USD", "1Y=4.3 2Y=4.2 3Y=0.41 4Y=4.1 5Y=4").Resolve();
        Assert.StartsWith("USD 3Y swap is far out of line", market.Warning(WarningCode.Outlier));
    }

    private static Desk Market(string code, string settings = "{}") =>
        new Desk("EUR" + code, settings).Spot(1).Rates("zero", "EUR", "1Y=2").Atms("1M=10").Caps(code, "2Y=1");

    private static DiscountCurve OwnCurve(ResolvedMarket market) => market.Domestic.Caps!.Curve;
}
