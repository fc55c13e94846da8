using LsvStream.EmbeddedBroker;
using LsvStream.Host.Hosting;

namespace LsvStream.EndToEnd.Tests.Book;

public sealed class LostTradeTests
{
    private const string Refused = "amendmentRefused";

    [Fact]
    public async Task With_only_the_topics_of_release_one_a_refused_amendment_leaves_the_last_good_terms()
    {
        await using var rig = await BookRig.StartAsync();
        var topics = rig.Kafka.Embedded!.Topics;
        await rig.OpenMarketAsync();
        await Task.WhenAll(rig.BookAsync("seen"), rig.BookAsync("unseen"), rig.BookAsync("removed"));
        var good = await rig.MarkAsync("seen");
        await Task.WhenAll(rig.MarkAsync("unseen"), rig.MarkAsync("removed"));
        await rig.BookAsync("seen", """{"upper":-1}""");
        await rig.MarkAsync("seen", mark => mark.Warns(Refused));
        rig.Settings = rig.Settings with { Kafka = rig.Settings.Kafka with { CreateTopics = false } };

        var seen = await rig.RestartAsync("seen", async () =>
        {
            await rig.Wire.SendAsync("trades", "unseen", "not JSON");
            await rig.BookAsync("never", """{"upper":-1}""");
            await rig.Wire.SendAsync("trades", "removed", null);
            topics.Compact("lsv.trades", dropTombstones: true);
            await Task.WhenAll(rig.StopAsync(Role.Ingest), rig.StopAsync(Role.Calibrator));
            string[] optional = ["books", "closes", "risk", "heartbeats", "controls"];
            Array.ForEach(optional, topic => topics.Delete($"lsv.{topic}"));
            await rig.StartAsync(Role.Ingest);
            await rig.StartAsync(Role.Calibrator);
        });

        Assert.True(seen.Warns(Refused));
        Assert.Equal(good.Number("value"), seen.Number("value"));
        Assert.Equal(
            good.Number("value"), (await rig.MarkAsync("unseen", mark => mark.Warns(Refused))).Number("value"));
        Assert.Equal("badInput", (await rig.MarkAsync("never")).Error());
        await rig.Wire.WaitForAsync("marks", "removed", mark => mark.Bytes is null);
        await rig.BookAsync("seen", """{"notional":2e6}""");
        await rig.TickAsync((24, 1.101));
        await rig.MarkAsync("seen", mark => mark.Number("spot") == 1.101 && !mark.Warns(Refused));
        Assert.Null(topics.Find("lsv.closes"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_trades_topic_that_is_made_again_removes_no_mark(bool whileRunning)
    {
        await using var rig = await BookRig.StartAsync();
        await rig.OpenMarketAsync();
        await Task.WhenAll(rig.BookAsync("a"), rig.BookAsync("b"));
        await Task.WhenAll(rig.MarkAsync("a"), rig.MarkAsync("b"));
        Task RemakeAsync()
        {
            Remake(rig.Kafka.Embedded!, "lsv.trades");
            return rig.BookAsync("new");
        }
        if (whileRunning)
        {
            await RemakeAsync();
            await rig.MarkAsync("a", mark => mark.Warns("tradeLost"));
        }

        await rig.RestartAsync("a", whileRunning ? null : RemakeAsync);
        await rig.TickAsync((1, 1.116));

        Assert.True((await rig.StateAsync("a", "touched")).Warns("tradeLost"));
        Assert.DoesNotContain(rig.Wire.Messages("marks"), mark => mark.Bytes is null);
        await rig.BookAsync("a");
        Assert.Equal("touched", (await rig.MarkAsync("a", mark => !mark.Warns("tradeLost"))).Text("state"));
        await rig.Wire.SendAsync("trades", "b", null);
        await rig.Wire.WaitForAsync("marks", "b", mark => mark.Bytes is null);
    }

    [Fact]
    public async Task A_trade_whose_pair_has_no_market_has_a_mark_that_says_so_until_one_comes()
    {
        await using var rig = await BookRig.StartAsync();
        await rig.BookAsync("a");

        var missing = await rig.MarkAsync("a");
        var totals = await rig.LatestAsync("books", "EURUSD");
        await rig.OpenMarketAsync();

        Assert.Equal("missingData", missing.Error());
        Assert.Equal(1, totals.Number("failed"));
        Assert.False((await rig.StateAsync("a", "live")).Warns("barrierUnwatched"));
        rig.AssertConforms("marks", "mark");
    }

    private static void Remake(LoopbackBroker broker, string topic)
    {
        broker.Topics.Delete(topic);
        broker.Topics.Create(topic, 8, 1, new Dictionary<string, string> { ["cleanup.policy"] = "compact" });
    }
}
