using System.Text.Json;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.EndToEnd.Tests.Schemas;

namespace LsvStream.EndToEnd.Tests.Book;

public sealed class LiveRiskTests
{
    private const string Pair = "EURUSD", FirstPage = "EURUSD/trades/0";

    [Fact]
    public async Task Risk_follows_the_marks_through_a_removal_of_the_pair_and_goes_when_it_is_turned_off()
    {
        await using var rig = await BookRig.StartAsync(
            settings => settings with { Risk = new() { IntervalSeconds = 0, TimeShare = 1 } });
        await rig.OpenMarketAsync();
        await rig.BookAsync("a");
        await rig.BookAsync("bad", """{"upper":-1}""");
        var mark = await rig.MarkAsync("a");

        var summary = await rig.LatestAsync(
            "risk", Pair, risk => Count(risk, "counted") == 1 && Count(risk, "unvalued") == 1);
        var served = await AskUntilAsync(rig, "pairs/EURUSD/risk", risk =>
            risk.TryGetProperty("sequence", out _) && risk.Number("sequence") >= summary.Number("sequence"));
        var total = served.GetProperty("total");
        var trades = served.GetProperty("trades").EnumerateArray().ToList();
        Assert.Equal(mark.Text("modelId"), served.Text("modelId"));
        Assert.Equal(mark.Number("value"), total.Number("value"));
        Assert.Equal(["a", "bad"], trades.Select(trade => trade.GetProperty("mark").Text("tradeId")));
        Assert.True(total.GetProperty("vega").EnumerateArray().Sum(vega => vega.Number("value")) < 0);
        Assert.Equal(-mark.Number("value"), total.GetProperty("gaps")[0].Number("change"), tolerance: 1);
        MessageSchemas.AssertConforms("risk", served);
        using (var events = await rig.SendAsync(HttpMethod.Get, "events?types=risk"))
        {
            using var reader = new StreamReader(await events.Content.ReadAsStreamAsync(BookRig.Cancel));
            while (await reader.ReadLineAsync(BookRig.Cancel) is { } line && line != "event: risk")
                continue;
            Assert.Contains("\"vega\"", await reader.ReadLineAsync(BookRig.Cancel), StringComparison.Ordinal);
        }

        await rig.Wire.SendAsync("controls", "gone", BookRig.Control("gone", "removePair"));
        await rig.LatestAsync("risk", Pair, risk => risk.Json.TryGetProperty("error", out _));
        await rig.Wire.WaitForAsync("risk", FirstPage, page => page.Bytes is null);
        rig.AssertConforms("risk", "risk");

        rig.Settings = rig.Settings with { Risk = new() { Live = false } };
        await rig.RestartAsync("a");
        await rig.Wire.WaitForAsync("risk", Pair, risk => risk.Bytes is null);
        await AskUntilAsync(rig, "pairs/EURUSD/risk", risk => risk.TryGetProperty("detail", out _));
    }

    [Fact]
    public async Task The_move_since_the_close_and_the_day_s_dealing_add_up_to_the_book()
    {
        await using var rig = await BookRig.StartAsync(
            settings => settings with { Risk = new() { Live = false, ExplainSeconds = 3600 } });
        await rig.OpenMarketAsync();
        await rig.BookAsync("touched");
        await rig.BookAsync("doubled", """{"upper":1.15}""");
        await rig.BookAsync("removed", """{"upper":1.16}""");
        await rig.LatestAsync("books", Pair, totals => totals.Number("trades") == 3);
        Assert.Equal(404, (await rig.AskAsync("pairs/EURUSD/explain")).Number("status"));

        await rig.TickAsync((24, 1.116), (25, 1.105));
        var close = (await rig.LatestAsync("closes", "EURUSD/2016-03-14")).Json.GetProperty("totals");
        await rig.StateAsync("touched", "touched");
        await rig.BookAsync("doubled", """{"upper":1.15,"notional":2e6}""");
        await rig.MarkAsync("doubled", mark => mark.Number("notional") == 2e6);
        await rig.Wire.SendAsync("trades", "removed", null);
        await rig.Wire.WaitForAsync("marks", "removed", mark => mark.Bytes is null);
        await rig.BookAsync("new", """{"upper":1.17}""");
        await rig.MarkAsync("new");
        var report = await AskUntilAsync(rig, "pairs/EURUSD/explain", answer => answer.TryGetProperty("total", out _));

        var total = report.GetProperty("total");
        var dealt = report.GetProperty("bookChanges").EnumerateObject().Select(part => part.Value.GetDouble()).ToList();
        var now = (await rig.MarkAsync("doubled")).Number("value") + (await rig.MarkAsync("new")).Number("value");
        MessageSchemas.AssertConforms("move", report);
        Assert.DoesNotContain(0, dealt);
        Assert.Equal(now, close.Number("value") + total.Number("change") + dealt.Sum(), tolerance: 0.01);
        Assert.Equal(total.Number("change"), total.Number("time") + total.Number("spot"), tolerance: 500);
        Assert.Equal("touched", report.GetProperty("trades")[1].Text("stateAfter"));

        await rig.TickAsync((26, 1.106));
        Assert.Equal(report.ToString(), (await rig.AskAsync("pairs/EURUSD/explain")).ToString());
    }

    private static double Count(WireMessage risk, string name) =>
        risk.Json.TryGetProperty("total", out var total) ? total.Number(name) : 0;

    private static async Task<JsonElement> AskUntilAsync(BookRig rig, string path, Func<JsonElement, bool> test)
    {
        JsonElement answer = default;
        await Eventually.TrueAsync(async () => test(answer = await rig.AskAsync(path)), () => $"{path}, now {answer}");
        return answer;
    }
}
