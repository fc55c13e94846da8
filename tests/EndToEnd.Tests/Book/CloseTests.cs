namespace LsvStream.EndToEnd.Tests.Book;

public sealed class CloseTests
{
    private const string Monday = "EURUSD/2016-03-14";

    [Fact]
    public async Task A_publisher_that_was_down_over_the_roll_closes_the_day_on_its_last_model_and_its_own_ticks()
    {
        await using var rig = await BookRig.StartAsync(settings => settings with { Book = new() { KeptCloses = 1 } });
        await rig.OpenMarketAsync();
        await rig.BookAsync("a");
        await rig.MarkAsync("a");

        var today = await rig.RestartAsync("a", async () =>
        {
            await rig.TickAsync((12, 1.105));
            await rig.TickAsync((14, 1.116), (15, 1.106));
            await rig.BookAsync("late");
        });

        await rig.LatestAsync("closes", Monday);
        await Eventually.TrueAsync(
            async () => (await rig.AskAsync("pairs/EURUSD/closes")).GetArrayLength() == 1, () => "the close");
        var closed = Assert.Single((await rig.AskAsync("pairs/EURUSD/closes/2016-03-14/marks")).EnumerateArray());
        var repriced = await rig.AskAsync("price?close=2016-03-14", BookRig.Trade("a"));
        Assert.Equal("touched", today.Text("state"));
        Assert.Equal("live", closed.Text("state"));
        Assert.Equal(1.105, (await rig.AskAsync("pairs/EURUSD/closes/2016-03-14/model")).Number("spot"));
        Assert.Equal(closed.Number("value"), repriced.Number("value"));
        Assert.Equal(409, (await rig.AskAsync("price?close=2016-03-11", BookRig.Trade("a"))).Number("status"));
        Assert.Equal(400, (await rig.AskAsync("pairs/EURUSD/closes/yesterday")).Number("status"));

        await rig.TickAsync((38, 1.107));
        await rig.LatestAsync("closes", "EURUSD/2016-03-15");
        await rig.Wire.WaitForAsync("closes", $"{Monday}/model", part => part.Bytes is null);
        rig.AssertConforms("closes", "close");
    }

    [Fact]
    public async Task When_compaction_has_taken_the_closing_model_the_last_marks_are_kept_and_the_close_says_so()
    {
        await using var rig = await BookRig.StartAsync();
        await rig.OpenMarketAsync();
        await rig.BookAsync("a");
        var last = await rig.MarkAsync("a");

        await rig.RestartAsync("a", async () =>
        {
            await rig.TickAsync((14, 1.106));
            rig.Kafka.Embedded!.Topics.Compact("lsv.models");
        });

        var summary = await rig.LatestAsync("closes", Monday);
        Assert.False(summary.Json.GetProperty("hasModel").GetBoolean());
        Assert.Equal(last.Number("value"), summary.Json.GetProperty("totals").Number("value"));
    }
}
