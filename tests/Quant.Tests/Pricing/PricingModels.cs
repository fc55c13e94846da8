using System.Text;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing;

namespace LsvStream.Quant.Tests.Pricing;

/// <summary>EURUSD models whose answers are known, and trades written as a user would.</summary>
internal static class PricingModels
{
    public const double Spot = 1.25, DomesticRate = 0.04, ForeignRate = 0.01, Vol = 0.12;

    public static DateOnly Today { get; } = new(2025, 1, 1);

    /// <summary>Constant rates and vol, with a flat smile to two years that states its own vols.</summary>
    public static ModelDocument BlackScholes(double vol = Vol) => new()
    {
        Pair = CurrencyPair.Parse("EURUSD").Value,
        ValuationDate = Today,
        Spot = Spot,
        Domestic = new(new([1], [Math.Exp(-DomesticRate)])),
        Foreign = new(new([1], [Math.Exp(-ForeignRate)])),
        Variance = HestonParameters.Constant,
        Leverage = new(LeverageInterpolation.Linear, [new(0, [Spot], [vol])]),
        Fit = new()
        {
            Quotes = vol == 0 ? [] :
            [
                .. from days in new[] { 30, 91, 365, 730 }
                   from deviations in new[] { -1.3, -0.7, 0, 0.7, 1.3 }
                   let time = days / 365.0
                   select new FittedQuote(
                       $"{days}D", "ATM", time, Spot * Math.Exp(deviations * vol * Math.Sqrt(time)), vol, vol),
            ],
        },
    };

    /// <summary>A reference document as it is on disk.</summary>
    public static ModelDocument Reference(string name) =>
        ModelJson.Parse(File.ReadAllBytes(TestFiles.Data($"models/{name}.json"))).Value;

    /// <summary>A reference document whose exact vols are stated as its own.</summary>
    public static ModelDocument Exact(string name)
    {
        var model = Reference(name);
        return model with
        {
            ValuationDate = Today,
            Fit = new() { Quotes = [.. model.Fit.Quotes.Select(quote => quote with { ModelVol = quote.MarketVol })] },
        };
    }

    /// <summary>A date so many days from today, as JSON.</summary>
    public static string Day(int days) => $"'{Today.AddDays(days):O}'";

    public static string Days(params IEnumerable<int> days) => $"[{string.Join(',', days.Select(Day))}]";

    /// <summary>A unit of a product. <paramref name="terms"/> are its other JSON fields, in single quotes.</summary>
    public static Trade Unit(string product, string terms) => TradeJson.Parse(Encoding.UTF8.GetBytes(
        $"{{'id':'{product}','pair':'EURUSD','product':'{product}','notional':1,{terms}}}".Replace('\'', '"'))).Value;

    public static Mark Mark(this ModelDocument model, Trade trade, int paths = 4096) => model.Marks([trade], paths)[0];

    public static Mark[] Marks(this ModelDocument model, Trade[] trades, int paths = 4096, int seed = 1) =>
        [.. new Pricer { Paths = paths, Seed = seed }.Price(model, trades, TestContext.Current.CancellationToken)];

    /// <summary>
    /// The mark is within four standard errors of the truth, and its error is below <paramref name="maxError"/>.
    /// </summary>
    public static void AssertAgrees(double expected, Mark mark, double maxError)
    {
        Assert.Null(mark.Error);
        Assert.InRange(mark.StandardError!.Value, 0, maxError);
        Assert.Equal(expected, mark.Value!.Value, 4 * mark.StandardError.Value + 2e-6);
    }
}
