using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.EndToEnd.Tests.Book;
using LsvStream.EndToEnd.Tests.Fixtures;
using static LsvStream.EndToEnd.Tests.Feed.FeedDesk;

namespace LsvStream.EndToEnd.Tests.Feed;

public sealed class DoubtTests
{
    private const int Day = 86_400;

    /// <summary>What the 2% between the two curves gives for three months.</summary>
    private const double TruePoints = 56;

    [Fact]
    public async Task Suspect_stale_and_dropped_quotes_reach_the_marks_that_rest_on_them_across_a_restart()
    {
        await using var desk = await StartAsync();
        await desk.BookAsync("near", "upper", 1.3, expiry: "2025-04-10");
        await desk.BookAsync("far", "upper", 1.5, expiry: "2029-02-05");
        await desk.SendAsync([.. Market(0), Vol("4Y", 0.08, 0), Spot(1.127, 0), .. Swaps(0, fiveYears: 0)]);
        var marks = await desk.SettleAsync();
        Assert.Empty(Codes(marks["near"]));
        Assert.Contains("suspectQuote", Codes(marks["far"]));

        await desk.SendAsync([Points(10 * TruePoints, 1), .. Swaps(1, fiveYears: 0.04)]);
        await desk.SettleAsync();
        await desk.RestartAsync();
        marks = await desk.SettleAsync();
        Assert.All(marks.Values, mark => Assert.Equal(["pointsScale"], Codes(mark)));

        // A month on, everything has been quoted but the vols.
        const int later = 30 * Day;
        await desk.SendAsync(
        [
            .. Market(later).Where(quote => quote is not FxVolQuote), .. Swaps(later, fiveYears: 0.04),
            Points(TruePoints, later), Spot(1.127, later),
        ]);
        marks = await desk.SettleAsync();
        Assert.All(marks.Values, mark => Assert.Equal(["staleQuote", "barrierUnwatched"], Codes(mark).Distinct()));

        // The vols return, but for the tenor that the vendor has dropped.
        await desk.SendAsync(Market(later).Replace(Vol("2M", 0.08, later), Vol("4Y", 0.08, later)));
        marks = await desk.SettleAsync();
        var model = await desk.LatestAsync("models", "EURUSD", _ => true);
        Assert.All(marks.Values, mark => Assert.Equal(["barrierUnwatched"], Codes(mark)));
        Assert.Contains("quoteAgedOut", Codes(model));
        Assert.Equal(
            ["1M", "3M", "6M", "4Y"],
            model.Json.GetProperty("fit").GetProperty("quotes").EnumerateArray().Select(vol => vol.Text("tenor")));
    }

    [Fact]
    public async Task A_vendor_s_ways_of_quoting_are_read_and_a_trade_s_terms_are_honoured_or_refused_by_name()
    {
        await using var desk = await StartAsync();
        async Task<double> ValueAsync(string id) => (await desk.MarkAsync(id, IsValued)).Number("value");
        Task BookAsync(string id, string terms) => desk.Wire.SendAsync("trades", id, $$"""
            {"id":"{{id}}","pair":"EURUSD","product":"vanilla","optionType":"call","strike":1.25,
             "expiry":"2025-07-10","notional":1e6,{{terms}}}
            """);
        var heading = $"\"pair\":\"EURUSD\",\"time\":{Start.ToUnixTimeMilliseconds()}";
        await desk.SendAsync(Market(0));
        await desk.Wire.SendAsync("quotes.fx", "EURUSD", $$"""
            [{"type":"fxSpot",{{heading}},"bid":1.1875,"ask":1.25},
             {"type":"fxForward",{{heading}},"tenor":"TN","bid":0.5,"ask":1},
             {"type":"fxForward",{{heading}},"tenor":"SN","points":0.7},
             {"type":"fxForward",{{heading}},"tenor":"SW","points":4.7}]
            """);
        await BookAsync("long", "\"book\":\"G10\"");
        await BookAsync("sold", "\"side\":\"sell\"");
        await BookAsync("inDollars", "\"notionalCurrency\":\"USD\"");
        await BookAsync("refused", "\"action\":\"sell\"");

        var bought = await desk.MarkAsync("long", IsValued);
        var model = await desk.LatestAsync("models", "EURUSD", _ => true);
        var points = ModelJson.Parse(model.Bytes).Value.Provenance!.Quotes.OfType<FxForwardQuote>();
        Assert.Equal((1.21875, Start), (bought.Number("spot"), bought.AsOf));
        Assert.Equal(
            ["1D 0.7", "1W 4.7", "TN 0.75"],
            points.Select(quote => $"{quote.Tenor} {quote.Points}").Order(StringComparer.Ordinal));
        Assert.Equal("G10", bought.Json.GetProperty("labels").Text("book"));
        Assert.True(bought.Number("value") > 0);
        Assert.Equal(-bought.Number("value"), await ValueAsync("sold"), 1e-6);
        Assert.Equal(bought.Number("value") / 1.25, await ValueAsync("inDollars"), 1e-6);
        var refused = await desk.MarkAsync("refused", mark => mark.Error() == "badInput");
        Assert.Contains("'action' reads like a term", refused.Error("message"), StringComparison.Ordinal);
    }

    private static bool IsValued(WireMessage mark) => mark.Has("value");

    private static FxForwardQuote Points(double points, double seconds) =>
        new(Start.AddSeconds(seconds), Pair, Tenor.Parse("3M").Value, points);

    private static ImmutableArray<Quote> Swaps(double seconds, double fiveYears)
    {
        SwapQuote Swap(int years, double rate) =>
            new(Start.AddSeconds(seconds), Pair.Domestic, Tenor.Parse($"{years}Y").Value, rate);
        return [Swap(3, 0.04), Swap(5, fiveYears), Swap(7, 0.04)];
    }
}
