using System.Text.Json;
using LsvStream.Host.Hosting;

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

    [Fact]
    public async Task A_close_names_its_controls_and_says_when_the_feed_or_the_model_stopped_before_the_day_s_end()
    {
        await using var rig = await BookRig.StartAsync(settings =>
            settings with { Feed = settings.Feed with { OutageMinutes = 60 } });
        async Task<JsonElement> ClosedAsync(string day) =>
            (await rig.LatestAsync("closes", $"{day}/marks/0")).Json.GetProperty("marks")[0];
        await rig.OpenMarketAsync();
        await rig.BookAsync("a");
        await rig.VoidAsync("v", hours: 1);
        await rig.MarkAsync("a", mark => mark.Has("controls"));

        // The day ends 13 hours in. On Monday the calibrator stops, and on Tuesday the feed does.
        await rig.StopAsync(Role.Calibrator);
        await rig.SendTickAsync(12.5, 1.101);
        await rig.SendTickAsync(13.2, 1.102);
        await rig.LatestAsync("markets", "EURUSD", market => market.Json.Text("quotes").Contains("1.102"));
        await rig.StartAsync(Role.Calibrator);
        var monday = await ClosedAsync(Monday);
        await rig.TickAsync((38, 1.103));
        var tuesday = await ClosedAsync("EURUSD/2016-03-15");

        Assert.Equal("v", monday.GetProperty("controls")[0].GetString());
        Assert.Equal((true, false), (monday.Warns("staleModel"), monday.Warns("staleFeed")));
        Assert.Equal((false, true), (tuesday.Warns("staleModel"), tuesday.Warns("staleFeed")));
        await Eventually.TrueAsync(
            async () => (await rig.AskAsync("pairs/EURUSD/closes")).GetArrayLength() == 2, () => "the closes");
        Assert.True((await rig.AskAsync("price?close=2016-03-15", BookRig.Trade("a"))).Warns("staleFeed"));
    }

    [Fact]
    public async Task The_oldest_closes_give_way_before_they_outgrow_their_memory()
    {
        const int trades = 10, lastDay = 8;
        await using var rig = await BookRig.StartAsync(settings =>
            settings with { Service = settings.Service with { MaxTopicMegabytes = 1 } });
        var labels = Enumerable.Range(0, 24).ToDictionary(label => $"n{label}", _ => new string('x', 500));
        await rig.OpenMarketAsync();
        for (var trade = 0; trade < trades; trade++)
            await rig.BookAsync($"{trade}", JsonSerializer.Serialize(new { labels }));

        var summaries = default(JsonElement);
        for (var day = 1; day <= lastDay; day++)
        {
            var closed = BookRig.Monday.AddDays(7 * (day - 1));
            await rig.TickAsync((7 * 24 * day, 1.1 + day / 1024.0));
            await Eventually.TrueAsync(
                async () => (summaries = await rig.AskAsync("pairs/EURUSD/closes")).EnumerateArray()
                    .Any(summary => summary.Text("date") == $"{closed:yyyy-MM-dd}"),
                () => $"the close of {closed}");
        }

        Assert.InRange(summaries.GetArrayLength(), 3, lastDay - 1);
        Assert.DoesNotContain("tableFull", (await rig.AskAsync("health")).Text("alarms"), StringComparison.Ordinal);
    }
}
