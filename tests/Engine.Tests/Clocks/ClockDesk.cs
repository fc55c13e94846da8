using System.Collections.Immutable;
using System.Globalization;
using System.Text;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Trades;
using LsvStream.Engine.Tests.Recalibration;
using LsvStream.Quant.Pricing;

namespace LsvStream.Engine.Tests.Clocks;

/// <summary>Flat markets at a chosen instant, and marks of trades given by their terms alone.</summary>
internal static class ClockDesk
{
    public const double Spot = 1.1;
    public const double Vol = 0.1;
    public const double Notional = 1e6;

    private static readonly CurrencyPair EurUsd = CurrencyPair.Parse("EURUSD").Value;

    public static DateTimeOffset Instant(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    public static Tenor TenorOf(string text) => Tenor.Parse(text).Value;

    /// <summary>EURUSD with flat rates and one vol at each of the tenors.</summary>
    public static ImmutableArray<Quote> Flat(
        DateTimeOffset time, string tenors, double dollarRate = 0, double euroRate = 0) =>
    [
        new FxSpotQuote(time, EurUsd, Spot),
        new ZeroQuote(time, EurUsd.Domestic, TenorOf("10Y"), dollarRate),
        new ZeroQuote(time, EurUsd.Foreign, TenorOf("10Y"), euroRate),
        .. tenors.Split(' ').Select(tenor => new FxVolQuote(time, EurUsd, TenorOf(tenor), Pillar.Atm, Vol)),
    ];

    /// <summary>A local-vol calibrator of EURUSD. The settings are the pair's, without their braces.</summary>
    public static TestMarket Market(IEnumerable<Quote> quotes, string settings = "") =>
        new(quotes, $$"""{"calibration":{"model":"lv"},"pairs":{"EURUSD":{ {{settings}} } } }""");

    public static string Vanilla(DateOnly expiry, double strike, string type = "call") =>
        $$""" "product":"vanilla","optionType":"{{type}}","strike":{{strike}},"expiry":"{{expiry:O}}" """;

    public static string Digital(DateOnly expiry, double strike) =>
        $$""" "product":"digital","optionType":"call","strike":{{strike}},"expiry":"{{expiry:O}}" """;

    public static string OneTouch(DateOnly expiry, double upper) =>
        $$""" "product":"oneTouch","upper":{{upper}},"expiry":"{{expiry:O}}" """;

    public static ImmutableArray<Mark> Marks(ModelDocument model, params IEnumerable<string> terms)
    {
        Trade Of(string each, int number) => TradeJson.Parse(Encoding.UTF8.GetBytes(
            $$"""{"id":"t{{number}}","pair":"{{model.Pair}}","notional":{{Notional}},{{each}} }""")).Value;

        var marks = new Pricer().Price(model, terms.Select(Of), TestContext.Current.CancellationToken);
        Assert.All(marks, mark => Assert.Null(mark.Error));
        return marks;
    }

    public static void AssertNear(double expected, double? actual, double share) =>
        Assert.Equal(expected, actual!.Value, share * Math.Abs(expected));
}
