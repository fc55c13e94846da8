using System.Net.ServerSentEvents;
using System.Text.Json;
using LsvStream.EndToEnd.Tests.Fixtures;

namespace LsvStream.EndToEnd.Tests.Book;

public sealed class ConsistentBookTests
{
    [Fact]
    public async Task Two_thousand_trades_under_ticks_are_read_on_one_model_and_all_reach_the_close()
    {
        const int Trades = 2000;
        const int Passes = 5;
        await using var rig = await BookRig.StartAsync();
        await rig.OpenMarketAsync();
        await Task.WhenAll(
            Enumerable.Range(0, Trades).Select(k => rig.BookAsync($"t{k}", Forward(k + 1))));
        await rig.LatestAsync("books", "EURUSD", totals => totals.Number("trades") == Trades);
        await Eventually.TrueAsync(
            async () => (await rig.AskAsync("pairs/EURUSD/marks")).GetArrayLength() == Trades, () => "every mark");

        HashSet<string> modelsRead = [];
        for (var tick = 1; modelsRead.Count < Passes; tick++)
        {
            await rig.SendTickAsync(tick / 3600.0, 1.1 + tick * 1e-6);
            var marks = (await rig.AskAsync("pairs/EURUSD/marks")).EnumerateArray().ToList();
            Assert.Equal(Trades, marks.Count);
            modelsRead.Add(Assert.Single(marks.Select(mark => mark.Text("modelId")).Distinct()));
        }

        // After twenty close ticks a leap of hours is held, until a second tick bears it out.
        await rig.TickAsync((12, 1.104), (12.01, 1.105));
        await rig.TickAsync((14, 1.106));

        var summary = await rig.LatestAsync("closes", "EURUSD/2016-03-14");
        var pages = await Task.WhenAll(Enumerable.Range(0, (int)summary.Number("pages"))
            .Select(page => rig.LatestAsync("closes", $"EURUSD/2016-03-14/marks/{page}")));
        var closed = pages.SelectMany(page => page.Json.GetProperty("marks").EnumerateArray()).ToList();
        var closing = rig.Wire.Messages("models").Last(model => model.Text("valuationDate") == "2016-03-14");
        Assert.Equal(Trades, closed.Count(mark => mark.Text("modelId") == closing.Text("modelId")));
        Assert.InRange(pages.Sum(page => page.Bytes!.Length), 1 << 20, int.MaxValue);
        Assert.Equal(
            closed.Sum(mark => mark.Number("value")), summary.Json.GetProperty("totals").Number("value"), 1e-6);

        var totals = await rig.LatestAsync("books", "EURUSD", book => book.Number("spot") == 1.106);
        List<WireMessage> Summed() =>
        [
            .. rig.Wire.Messages("marks").Where(mark => mark.Text("modelId") == totals.Text("modelId"))
                .DistinctBy(mark => mark.Key),
        ];
        await Eventually.TrueAsync(() => Summed().Count == Trades, "the marks of the last totals");
        Assert.Equal(Summed().Sum(mark => mark.Number("value")), totals.Number("value"), 1e-6);
    }

    [Fact]
    public async Task Totals_convert_foreign_marks_leave_out_paid_trades_and_are_pushed_as_events()
    {
        await using var rig = await BookRig.StartAsync();
        await rig.OpenMarketAsync();
        await rig.BookAsync("euro", """{"payoutCurrency":"EUR","book":"exotics"}""");
        await rig.BookAsync("paid", """{"expiry":"2016-03-01","pastFixings":{"2016-03-01":1.1}}""");
        await rig.BookAsync("yen", """{"pair":"USDJPY","upper":130}""");
        var euro = await rig.MarkAsync("euro");
        var totals = await rig.LatestAsync("books", "EURUSD", book => book.Number("trades") == 2);
        using var stream = await rig.SendAsync(HttpMethod.Get, "events?pair=EURUSD&types=mark,book");

        Assert.Equal(1, totals.Number("paid"));
        Assert.Equal(1.1 * euro.Number("value"), totals.Number("value"), 1e-6);
        Assert.Equal(euro.Number("value") + 1.1 * euro.Number("delta"), totals.Number("delta"), 1e-6);
        Assert.Equal("2016-03-14", euro.Text("valuationDate"));
        Assert.Equal("exotics", euro.Json.GetProperty("labels").Text("book"));
        Assert.Equal(["euro", "paid", "yen"], (await rig.AskAsync("trades")).EnumerateArray().Select(Id));
        Assert.Equal(["yen"], (await rig.AskAsync("pairs/USDJPY/trades")).EnumerateArray().Select(Id));

        await rig.Wire.SendAsync("trades", "euro", null);
        HashSet<string> heard = [];
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(90));
        var events = SseParser.Create(await stream.Content.ReadAsStreamAsync(deadline.Token));
        await foreach (var item in events.EnumerateAsync(deadline.Token))
        {
            var data = JsonElement.Parse(item.Data);
            if (item.EventType != "alive")
                heard.Add($"{item.EventType} {data.Text(item.EventType == "book" ? "trades" : "tradeId")}");
            if (heard.IsSupersetOf(["mark paid", "removed euro", "book 1"]))
                break;
        }
        Assert.Superset(new HashSet<string> { "mark paid", "removed euro", "book 1" }, heard);
        Assert.Equal(0, (await rig.AskAsync("pairs/EURUSD/book")).Number("value"));
        rig.AssertConforms("books", "book");
    }

    /// <summary>Quick to price, so that passes follow each other closely.</summary>
    private static string Forward(int notional) =>
        $$"""{"product":"forward","strike":1.09,"upper":null,"notional":{{notional}},"book":"corporate hedges"}""";

    private static string Id(JsonElement trade) => trade.Text("id");
}
