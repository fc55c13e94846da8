using LsvStream.Domain.Models;
using LsvStream.Quant.Numerics;
using MathNet.Numerics.Statistics;
using static LsvStream.Quant.Tests.Pricing.PricingModels;

namespace LsvStream.Quant.Tests.Pricing;

/// <summary>All four factors at once, against figures from outside.</summary>
public sealed class HybridModelTests
{
    // From a separately written simulator: a million paths, steps of 0.01 years extrapolated to zero, its own standard
    // error.
    [Theory]
    [InlineData("noTouch", "'expiry':'2029-12-31','upper':1.582,'payoutCurrency':'EUR'", 0.79117, 0.00042)]
    [InlineData("noTouch", "'expiry':'2027-01-01','lower':1,'payoutCurrency':'EUR'", 0.71248, 0.00053)]
    [InlineData("tarn", "'side':'sell','strike':1.23,'knockOut':1.64,'target':0.6,'lastPayment':'none'", -0.09315,
        0.00123)]
    public void Exotics_under_a_skewed_leverage_agree_with_an_independent_simulator(
        string product, string terms, double value, double error)
    {
        var model = Reference("heston-2cir") with
        {
            ValuationDate = Today,
            Correlation = new(-0.3024, 0.1226, 0.6293),
            Leverage = new(
                LeverageInterpolation.Linear,
                [new(0, [0.8, 1.13, 1.3, 1.7], [1.5, 1, 0.9, 1.1]), new(1.3, [0.7, 1.2, 1.8], [1.3, 0.9, 1.0])]),
        };
        var fixings = Days(Enumerable.Range(1, 25).Select(k => 73 * k));
        var trade = Unit(product, product == "tarn" ? $"{terms},'fixings':{fixings}" : terms);

        // Many seeds rather than many paths, which would also refine the steps: this is the bias of the default grid.
        double[] values =
            [.. Enumerable.Range(1, 8).Select(seed => model.Marks([trade], 65_536, seed)[0].Value!.Value)];

        Assert.Equal(value, values.Mean(), 3 * Math.Sqrt(error * error + values.Variance() / values.Length));
    }

    [Theory]
    [InlineData("heston-2cir-stress")]
    [InlineData("heston-feller-0.08")]
    [InlineData("displaced-diffusion")]
    public void Vanillas_match_their_closed_forms_without_the_help_of_stated_vols(string name)
    {
        var model = Reference(name) with { ValuationDate = Today };
        var quotes = model.Fit.Quotes.Where(quote => quote.Tenor is "1M" or "1Y" or "2Y").ToArray();

        var marks = model.Marks(
            [.. quotes.Select(q => Unit(
                "vanilla", $"'expiry':{Day((int)Math.Round(q.Time * 365))},'optionType':'call','strike':{q.Strike}"))],
                65_536);

        Assert.All(quotes.Zip(marks), both =>
        {
            var quote = both.First;
            var forward = model.Forward(both.First.Time);
            var exact = Black.Price(Math.Log(quote.Strike / forward), quote.MarketVol * Math.Sqrt(quote.Time), 1);
            AssertAgrees(forward * model.Domestic.Curve.Discount(quote.Time) * exact, both.Second,
                1.5e-4 * Math.Sqrt(quote.Time));
        });
    }
}
