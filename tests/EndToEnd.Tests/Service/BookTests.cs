using LsvStream.EndToEnd.Tests.Book;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.Host.Hosting;

namespace LsvStream.EndToEnd.Tests.Service;

/// <summary>
/// The life of trades in the book, seen over the wire. Spot starts at 1.1, and the no-touches are at 1.2.
/// </summary>
public sealed class BookTests
{
    [Fact]
    public async Task Amendments_and_removals_take_effect_with_no_new_model_and_a_bad_one_disturbs_nothing()
    {
        await using var kafka = await TestKafka.StartAsync();
        var wire = kafka.Wire;
        await kafka.HostAsync();
        await wire.SendAsync("trades", "a", SmallMarket.NoTouch("a", "EURUSD"));
        await wire.SendAsync("trades", "b", SmallMarket.NoTouch("b", "EURUSD"));
        await wire.SendAsync(SmallMarket.Of("EURUSD"));
        var first = await wire.WaitForAsync("marks", "a");
        await wire.WaitForAsync("marks", "b");

        await wire.SendAsync("trades", "a", SmallMarket.NoTouch("a", "EURUSD", notional: -2e6));
        var amended = await wire.WaitForAsync("marks", "a", mark => mark.Number("value") < 0);
        await wire.SendAsync("trades", "a", """{"id":"a","product":"noTouch"}""");
        await wire.WaitForAsync(
            "rejects", test: reject => reject.Text("reason")!.StartsWith("Trade 'a'", StringComparison.Ordinal));
        await wire.SendAsync("trades", "b", null);
        await wire.WaitForAsync("marks", "b", mark => mark.Bytes is null);
        await wire.SendAsync("quotes.fx", null, Quotes.Ticks("EURUSD", 1, 1.15, 1.15, 1.15));
        var ticked = await wire.WaitForAsync("marks", "a", mark => mark.Number("spot") == 1.15);

        Assert.Equal(
            (first.Text("modelId"), -2 * first.Number("value")), (amended.Text("modelId"), amended.Number("value")));
        Assert.InRange(ticked.Number("value"), amended.Number("value") + 1e5, 0);
        Assert.Equal(2, wire.Messages("marks").Count(mark => mark.Key == "b"));

        // To a pair with no model: the old pair's mark must not go on standing.
        await wire.SendAsync("trades", "a", SmallMarket.NoTouch("a", "GBPUSD"));
        await wire.WaitForAsync("marks", "a", mark => mark.Text("pair") == "GBPUSD" && mark.Error() == "missingData");
    }

    [Fact]
    public async Task A_streamed_fixing_mends_a_mark_and_a_correction_moves_it()
    {
        await using var kafka = await TestKafka.StartAsync();
        var wire = kafka.Wire;
        await kafka.HostAsync();
        await wire.SendAsync(SmallMarket.Of("EURUSD"));
        await wire.SendAsync("trades", "t", """
            {"id":"t","pair":"EURUSD","product":"tarn","side":"sell","fixings":["2016-03-01","2016-04-01"],
             "strike":1.25,"target":0.25,"lastPayment":"exact","notional":100}
            """);
        Task Fix(double rate) =>
            wire.SendAsync(
                "fixings", "EURUSD/2016-03-01", $$"""{"pair":"EURUSD","date":"2016-03-01","rate":{{rate}}}""");

        var missing = await wire.WaitForAsync("marks", "t");
        await Fix(1.125);
        var live = await wire.WaitForAsync("marks", "t", mark => mark.Text("state") == "live");
        await Fix(0.9);
        var ended = await wire.WaitForAsync("marks", "t", mark => mark.Text("state") == "targetReached");

        Assert.Contains("2016-03-01", missing.Error("message"), StringComparison.Ordinal);
        Assert.Equal((0.125, 25), (live.Number("accrued"), ended.Number("value")));
    }

    [Fact]
    public async Task Touches_and_removals_made_while_the_publisher_is_dead_count_when_another_starts()
    {
        await using var kafka = await TestKafka.StartAsync();
        var wire = kafka.Wire;
        await kafka.HostAsync(host => host with { Roles = [Role.Ingest, Role.Calibrator] });
        var publisher = kafka.Run("--role", "publisher");
        Task Book(string id) => wire.SendAsync("trades", id, SmallMarket.NoTouch(id, "EURUSD"));
        await wire.SendAsync(SmallMarket.Of("EURUSD"));
        await Task.WhenAll(Book("marked"), Book("removed"));
        await Task.WhenAll(wire.WaitForAsync("marks", "marked"), wire.WaitForAsync("marks", "removed"));
        publisher.Kill();

        await Task.WhenAll(Book("unmarked"), wire.SendAsync("trades", "removed", null));
        await Task.Delay(5, TestContext.Current.CancellationToken); // Kafka's timestamps count whole milliseconds.
        await wire.SendAsync("quotes.fx", null, Quotes.Ticks("EURUSD", 1, 1.1, 1.21, 1.21, 1.21, 1.11, 1.11, 1.11));
        await wire.WaitForAsync("models", "EURUSD", model => model.Number("spot") == 1.11);
        await Book("later");
        await kafka.HostAsync(host => host with { Roles = [Role.Publisher] });

        async Task<string?> StateOf(string id) =>
            (await wire.WaitForAsync("marks", id, mark => mark.Number("spot") == 1.11)).Text("state");
        Assert.Equal("touched", await StateOf("marked"));
        Assert.Equal("touched", await StateOf("unmarked"));
        Assert.Equal("live", await StateOf("later"));
        await wire.WaitForAsync("marks", "removed", mark => mark.Bytes is null);
        Assert.DoesNotContain(wire.Messages("models"), model => model.Number("spot") > 1.2);
    }
}
