using LsvStream.EndToEnd.Tests.Fixtures;

namespace LsvStream.EndToEnd.Tests.Book;

/// <summary>New York's cut is six hours after the market's start.</summary>
public sealed class CutTests
{
    private const string Today = """{"expiry":"2016-03-14"}""";

    private const string Call =
        """{"product":"vanilla","optionType":"call","strike":1.1,"expiry":"2016-03-14","upper":null}""";

    [Fact]
    public async Task The_cut_ends_the_watch_and_its_spot_stands_in_until_a_fixing_that_agrees_with_the_day()
    {
        await using var rig = await BookRig.StartAsync();
        await rig.OpenMarketAsync();
        await rig.BookAsync("safe", Today);
        await rig.BookAsync("hit", """{"expiry":"2016-03-14","upper":1.11}""");
        await rig.BookAsync("call", Call);
        await Task.WhenAll(rig.MarkAsync("safe"), rig.MarkAsync("hit"), rig.MarkAsync("call"));
        Task FixAsync(double rate) => rig.Wire.SendAsync(
            "fixings", "EURUSD/2016-03-14", $$"""{"pair":"EURUSD","date":"2016-03-14","rate":{{rate}}}""");
        Task<WireMessage> AfterCutAsync(string id) => rig.MarkAsync(id, mark => mark.Number("spot") == 1.118);

        await rig.RestartAsync("call", () => rig.TickAsync((4, 1.111), (5.9, 1.104), (7, 1.12), (10, 1.118)));
        var awaiting = await AfterCutAsync("call");
        await FixAsync(11.05);
        var suspect = await rig.MarkAsync("call", mark => mark.Warns("suspectFixing"));
        await FixAsync(1.105);
        var settled = await rig.MarkAsync("call", mark => !mark.Warns("suspectFixing"));

        Assert.Equal(1e6, (await AfterCutAsync("safe")).Number("value"), 200.0);
        Assert.Equal("touched", (await AfterCutAsync("hit")).Text("state"));
        Assert.True(awaiting.Warns("awaitingFixing"));
        Assert.Equal(4000, awaiting.Number("value"), 1.0);
        Assert.Equal(4000, suspect.Number("value"), 1.0);
        Assert.Equal(5000, settled.Number("value"), 1.0);
        Assert.False(settled.Warns("awaitingFixing"));
        rig.AssertConforms("marks", "mark");
    }
}
