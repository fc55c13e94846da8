using System.Text;
using System.Text.Json.Nodes;
using Confluent.Kafka;

namespace LsvStream.EndToEnd.Tests.Book;

public sealed class WatchTests
{
    private const string Unwatched = "barrierUnwatched";

    private static readonly Header PairHeader = new("lsv-pair", [.. "EURUSD"u8]);

    [Fact]
    public async Task A_void_undoes_a_touch_and_taking_it_back_restores_it_days_later_and_across_restarts()
    {
        await using var rig = await BookRig.StartAsync();
        await rig.OpenMarketAsync();
        await rig.BookAsync("a");
        await rig.BookAsync("nearer", """{"upper":1.11}""");
        await rig.MarkAsync("nearer");
        await rig.TickAsync((1, 1.111), (2, 1.116), (3, 1.101));
        await rig.StateAsync("a", "touched");
        await rig.TickAsync((24, 1.102), (48, 1.103));

        await rig.RestartAsync("a", () => rig.VoidAsync("v", hours: 2));
        var undone = await rig.StateAsync("a", "live");
        var nearer = await rig.MarkAsync("nearer", mark => mark.Has("controls"));
        await rig.RestartAsync("a", () => rig.Wire.SendAsync("controls", "v", null));
        var restored = await rig.StateAsync("a", "touched");

        Assert.Equal("v", undone.Json.GetProperty("controls")[0].GetString());
        Assert.False(undone.Warns(Unwatched));
        Assert.Equal("touched", nearer.Text("state"));
        Assert.Equal(BookRig.At(2), restored.Json.GetProperty("watch").Text("touchedAt"));
        rig.AssertConforms("marks", "mark");
    }

    [Fact]
    public async Task While_no_publisher_runs_a_rebooking_starts_the_watch_afresh_and_an_amendment_does_not()
    {
        await using var rig = await BookRig.StartAsync();
        Task SendAsync(string id, string? trade, int partition = 0) =>
            rig.Wire.SendAsync("trades", id, trade, partition: partition);
        string[] ids = ["amended", "rebooked", "elsewhere"];
        await rig.OpenMarketAsync();
        await Task.WhenAll(ids.Select(id => SendAsync(id, BookRig.Trade(id))));
        await Task.WhenAll(ids.Select(id => rig.MarkAsync(id)));
        await rig.TickAsync((1, 1.116), (2, 1.101));
        await Task.WhenAll(ids.Select(id => rig.StateAsync(id, "touched")));
        Task<string?[]> StatesAsync(double spot) => Task.WhenAll(ids.Append("new").Select(async id =>
            (await rig.MarkAsync(id, mark => mark.HasNumber("spot", spot))).Text("state")));

        await rig.RestartAsync("amended", async () =>
        {
            await Task.WhenAll(SendAsync("rebooked", null), SendAsync("elsewhere", null, partition: 7));
            await rig.BookAsync("new", """{"upper":1.11}""");
            await rig.TickAsync((3, 1.102));
            await rig.TickAsync((4, 1.111), (5, 1.103));
            await Task.WhenAll(ids.Select(id => SendAsync(id, BookRig.Trade(id))));
            await rig.BookAsync("new", """{"upper":1.11,"notional":2e6}""");
        });
        Assert.Equal(["touched", "live", "live", "touched"], (await StatesAsync(1.103)).AsEnumerable());

        await rig.TickAsync((6, 1.116), (7, 1.104));
        await StatesAsync(1.104);
        await rig.RestartAsync("amended", async () =>
        {
            await rig.TickAsync((8, 1.105));
            await Task.WhenAll(ids.Select(id => SendAsync(id, BookRig.Trade(id, """{"notional":2e6}"""))));
        });
        Assert.All(await StatesAsync(1.105), state => Assert.Equal("touched", state));
    }

    [Fact]
    public async Task A_touch_that_release_one_recorded_stands_until_it_is_voided()
    {
        await using var rig = await BookRig.StartAsync();
        await rig.OpenMarketAsync();
        await rig.BookAsync("a");
        await rig.TickAsync((3, 1.101));
        var last = await rig.MarkAsync("a", mark => mark.Number("spot") == 1.101);
        var mark = JsonNode.Parse(last.Bytes)!.AsObject();
        mark["watch"] = new JsonObject { ["bookedAt"] = mark["watch"]!["bookedAt"]!.DeepClone(), ["high"] = 11.27 };
        mark.Remove("memory");
        mark.Remove("valuationDate");

        await rig.RestartAsync("a", () => rig.Wire.SendAsync(
            "marks",
            "a",
            mark.ToJsonString(),
            [new Header("lsv-sequence", Encoding.UTF8.GetBytes($"{last.Sequence + 100}")), PairHeader]));
        await rig.StateAsync("a", "touched");
        await rig.VoidAsync("v", hours: 2);

        Assert.True((await rig.StateAsync("a", "live")).Warns(Unwatched));
    }

    [Fact]
    public async Task A_trade_is_unwatched_whenever_the_record_leaves_out_some_of_its_life()
    {
        await using var rig = await BookRig.StartAsync(settings =>
            settings with { Feed = settings.Feed with { OutageMinutes = 60 } });
        await rig.OpenMarketAsync();
        await rig.BookAsync("early", $$"""{"tradeTime":"{{BookRig.At(-0.1)}}"}""");
        await rig.BookAsync("covered", $$"""{"tradeTime":"{{BookRig.At(0)}}"}""");
        await rig.TickAsync((0.5, 1.101));
        Assert.True((await rig.MarkAsync("early")).Warns(Unwatched));
        Assert.False((await rig.MarkAsync("covered", mark => mark.Number("spot") == 1.101)).Warns(Unwatched));

        await rig.TickAsync((3, 1.102));
        await rig.MarkAsync("covered", mark => mark.Warns(Unwatched));
        await rig.BookAsync("after");
        await rig.BookAsync("rebooked", $$"""{"tradeTime":"{{BookRig.At(0)}}"}""");

        Assert.True((await rig.RestartAsync("covered")).Warns(Unwatched));
        Assert.True((await rig.MarkAsync("rebooked")).Warns(Unwatched));
        Assert.False((await rig.MarkAsync("after")).Warns(Unwatched));
    }
}
