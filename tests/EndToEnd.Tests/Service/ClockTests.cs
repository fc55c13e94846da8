using System.Collections.Immutable;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.EndToEnd.Tests.Fixtures;

namespace LsvStream.EndToEnd.Tests.Service;

public sealed class ClockTests
{
    [Fact]
    public async Task A_tick_of_spot_is_worth_its_delta_and_time_alone_makes_a_model()
    {
        await using var kafka = await TestKafka.StartAsync();
        await kafka.HostAsync();
        await kafka.Wire.SendAsync(YenMarket());
        (string Expiry, double Strike)[] calls = [("2017-03-17", 144), ("2021-03-18", 120), ("2025-03-18", 100)];
        List<WireMessage> before = [];
        foreach (var (expiry, strike) in calls)
        {
            await kafka.Wire.SendAsync("trades", expiry, Call(expiry, strike));
            before.Add(await kafka.Wire.WaitForAsync("marks", expiry, mark => IsValuedAt(mark, 150)));
        }

        await kafka.Wire.SendAsync("quotes.fx", null, Quotes.Spot("USDJPY", 151, second: 1));
        foreach (var old in before)
        {
            var ticked = await kafka.Wire.WaitForAsync("marks", old.Key, mark => IsValuedAt(mark, 151));
            var explained = old.Number("delta") + old.Number("gamma") / 2;
            Assert.Equal(explained, ticked.Number("value") - old.Number("value"), 0.01 * explained);
        }

        await kafka.Wire.SendAsync("quotes.fx", null, Quotes.Spot("USDJPY", 151, second: 3600));
        var later = await kafka.Wire.WaitForAsync(
            "models", "USDJPY", model => model.Text("asOf") == "2016-03-18T17:00:00Z");
        Assert.Equal("warm", later.Text("start"));
    }

    private static bool IsValuedAt(WireMessage mark, double spot) =>
        mark.Json.TryGetProperty("value", out _) && mark.Number("spot") == spot;

    private static string Call(string expiry, double strike) => $$"""
        {"id":"{{expiry}}","pair":"USDJPY","product":"vanilla","optionType":"call",
         "expiry":"{{expiry}}","strike":{{strike}},"notional":1000000}
        """;

    /// <summary>The points stop at a year, so that any basis which a tick made would be projected over nine.</summary>
    private static ImmutableArray<Quote> YenMarket()
    {
        var time = SmallMarket.Time;
        var pair = CurrencyPair.Parse("USDJPY").Value;
        var year = Tenor.Parse("1Y").Value;
        var decade = Tenor.Parse("10Y").Value;
        return
        [
            new FxSpotQuote(time, pair, 150),
            new ZeroQuote(time, pair.Domestic, decade, 0.005),
            new ZeroQuote(time, pair.Foreign, decade, 0.045),
            new FxForwardQuote(time, pair, year, -588.2),
            new FxVolQuote(time, pair, year, Pillar.Atm, 0.1),
            new FxVolQuote(time, pair, decade, Pillar.Atm, 0.1),
        ];
    }
}
