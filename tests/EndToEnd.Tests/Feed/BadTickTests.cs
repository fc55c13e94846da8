using LsvStream.EndToEnd.Tests.Schemas;
using static LsvStream.EndToEnd.Tests.Feed.FeedDesk;

namespace LsvStream.EndToEnd.Tests.Feed;

public sealed class BadTickTests
{
    private const int Hour = 3600;
    private const string Unconfirmed = "spotUnconfirmed";

    [Fact]
    public async Task Wild_and_misstamped_quotes_do_no_harm_and_a_true_gap_counts_across_a_restart()
    {
        await using var desk = await StartAsync();
        await desk.BookAsync("up", "upper", 1.2);
        await desk.BookAsync("down", "lower", 1.07);
        await desk.BookAsync("short", "upper", 1.2, expiry: "2025-03-03");
        await desk.SendAsync(Market(0).Add(Spot(1.127, 0)));
        await desk.TickAsync(1, 1.127, 1.227, 1.128, 11.27, 0.1127, 1.126);
        await desk.SendMisstampedAsync(Deposit("6M", 0.04, 23 * Hour));
        await desk.SendAsync(Vol("2M", 0.16, 7));

        var marks = await desk.SettleAsync();
        Assert.All(marks.Values, mark => Assert.Equal(("live", 1.126), (mark.Text("state"), mark.Number("spot"))));
        Assert.Equal(["quoteHeld"], Codes(marks["up"]));
        Assert.Empty(Codes(marks["short"]));
        Assert.All(desk.Wire.Messages("models"), model => Assert.InRange(model.Number("spot"), 1.126, 1.128));
        Assert.All(desk.Wire.Messages("models"), model => Assert.Equal("2025-02-10", model.Text("valuationDate")));
        await desk.Wire.WaitForAsync("rejects", test: reject => reject.Text("reason")!.Contains("spot 11.27"));

        // In so sparse a replay a spot stamped ahead looks like an outage, until the next true tick.
        // Then come two ticks of a gap, of which the first is beyond the barrier.
        await desk.SendMisstampedAsync(Spot(1.127, 8 * Hour));
        await desk.MarkAsync("up", mark => Codes(mark).Contains("barrierUnwatched"));
        await desk.TickAsync(8, 1.125, 1.06, 1.08);
        marks = await desk.SettleAsync();
        Assert.Equal(("live", 1.125), (marks["down"].Text("state"), marks["down"].Number("spot")));
        Assert.Contains("quoteHeld", Codes(marks["short"]));

        await desk.RestartAsync();
        await desk.TickAsync(11, 1.085);
        await desk.MarkAsync("down", mark => mark.Text("state") == "touched");
        marks = await desk.SettleAsync();
        Assert.Equal(("live", 1.085), (marks["up"].Text("state"), marks["up"].Number("spot")));
        Assert.Equal(["quoteHeld"], Codes(marks["up"]));
        Assert.Equal("2025-02-10T00:00:11Z", marks["up"].Text("asOf"));
        foreach (var market in desk.Wire.Messages("markets"))
            MessageSchemas.AssertConforms("market", market.Json);
        MessageSchemas.AssertConforms("mark", marks["up"].Json);
    }

    [Fact]
    public async Task Lone_and_stale_spots_are_named_and_a_wild_first_tick_and_a_weekend_s_leave_no_touch()
    {
        const int fridayClose = 118 * Hour;
        await using var desk = await StartAsync();
        await desk.BookAsync("up", "upper", 1.14);
        await desk.SendAsync(Market(0).Add(Spot(11.27, 0)));
        Assert.Contains(Unconfirmed, Codes(await desk.MarkAsync("up", mark => mark.Text("state") == "touched")));
        await desk.TickAsync(1, 1.127, 1.127, 1.128);
        await desk.MarkAsync("up", mark => mark.Text("state") == "live" && mark.Number("spot") == 1.128);

        // A pause lets a jump in, and the marks doubt it until a second tick agrees.
        await desk.TickAsync(20 * Hour, 1.08);
        Assert.Contains(Unconfirmed, Codes((await desk.SettleAsync())["up"]));
        await desk.TickAsync(20 * Hour + 1, 1.08);
        await desk.MarkAsync("up", mark => !Codes(mark).Contains(Unconfirmed));

        await desk.SendAsync(Market(72 * Hour));
        Assert.Contains("staleQuote", Codes((await desk.SettleAsync())["up"]));

        await desk.SendAsync(Market(fridayClose - 1).Add(Spot(1.129, fridayClose - 1)));
        await desk.SettleAsync();
        await desk.RestartAsync();
        await desk.TickAsync(fridayClose + Hour, 1.145, 1.145, 1.145);
        var mark = (await desk.SettleAsync())["up"];
        Assert.Equal(("live", 1.129), (mark.Text("state"), mark.Number("spot")));
    }
}
