namespace LsvStream.EndToEnd.Tests.Book;

public sealed class LifeCycleTests
{
    [Fact]
    public async Task The_watch_serves_windows_knock_in_knock_outs_and_payment_at_the_touch_across_a_restart()
    {
        await using var rig = await BookRig.StartAsync();
        await rig.OpenMarketAsync();
        Dictionary<string, string> trades = new()
        {
            ["opensLater"] = """{"windowStart":"2016-03-15"}""",
            ["hasClosed"] = """{"windowEnd":"2016-03-14"}""",
            ["atTouch"] = """{"product":"oneTouch","payAt":"touch"}""",
            ["kiko"] = """
                {"product":"knockInKnockOut","optionType":"call","strike":1.1,"knockInUpper":1.11,"upper":1.12}
                """,
        };
        await Task.WhenAll(trades.Select(trade => rig.BookAsync(trade.Key, trade.Value)));
        await Task.WhenAll(trades.Keys.Select(id => rig.MarkAsync(id)));
        async Task<string?> StateAtAsync(string id, double spot) =>
            (await rig.MarkAsync(id, mark => mark.Number("spot") == spot)).Text("state");

        // After Monday's cut, and before Tuesday's.
        await rig.TickAsync((8, 1.116), (9, 1.105));
        var touched = await rig.MarkAsync("atTouch", mark => mark.Number("spot") == 1.105);
        var unopened = await rig.MarkAsync("opensLater", mark => mark.Number("spot") == 1.105);
        Assert.False(unopened.Json.GetProperty("watch").TryGetProperty("high", out _));
        Assert.Equal("knockedIn", await StateAtAsync("kiko", 1.105));
        Assert.Equal(BookRig.At(8), touched.Json.GetProperty("watch").Text("touchedAt"));
        Assert.False(touched.Has("paid"));

        await rig.RestartAsync("kiko", () => rig.TickAsync((31, 1.121), (32, 1.106)));

        Assert.Equal("touched", await StateAtAsync("opensLater", 1.106));
        Assert.Equal("knockedOut", await StateAtAsync("kiko", 1.106));
        var closed = await rig.MarkAsync("hasClosed", mark => mark.Number("spot") == 1.106);
        Assert.Equal(1e6 * Math.Exp(-0.01 * 64 / 360), closed.Number("value"), 200.0);
        await rig.MarkAsync("atTouch", mark => mark.Has("paid"));
        rig.AssertConforms("marks", "mark");
    }
}
