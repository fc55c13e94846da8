using System.Text.Json;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.EndToEnd.Tests.Schemas;
using static LsvStream.EndToEnd.Tests.Feed.FeedDesk;

namespace LsvStream.EndToEnd.Tests.Feed;

public sealed class ControlTests
{
    private const string LongVol = """{"type":"fxVol","pair":"EURUSD","tenor":"6M","pillar":"ATM","vol":0.085}""";
    private const string ShortVols = """{"type":"fxVol","pair":"EURUSD","tenor":"1M"}""";

    [Fact]
    public async Task Each_control_acts_is_named_survives_a_restart_and_can_be_taken_back()
    {
        await using var desk = await StartAsync();
        Task<string> Give(string action, params string[] flags) =>
            desk.ControlAsync([action, "--id", action, "--by", "desk", "--reason", "a test", .. flags]);
        Task<WireMessage> Model(Func<WireMessage, bool> test) => desk.LatestAsync("models", "EURUSD", test);
        await desk.BookAsync("spiked", "upper", 1.14);
        await desk.BookAsync("hit", "upper", 1.133);
        await desk.SendAsync(Market(0).Add(Spot(1.127, 0)));
        await desk.TickAsync(1, 1.134, 1.128, 1.145, 1.127);
        await desk.MarkAsync("spiked", mark => mark.Text("state") == "touched");

        await Give("void", "--pair", "EURUSD", "--from", "2025-02-10T00:00:03Z");
        await Give("override", "--quote", LongVol);
        await Give("withdraw", "--quote", ShortVols);
        await Give("set", "--pair", "EURUSD", "--settings", """{"mixing":0}""");
        await Give("pause", "--pair", "EURUSD");
        await Model(model => Codes(model).Count(code => code == "control") == 5);
        await desk.RestartAsync();
        await desk.TickAsync(5, 1.129);
        await desk.LatestAsync(
            "markets", "EURUSD", market => $"{market.Json.GetProperty("spotExtremes")}".Contains("1.129"));

        var controlled = await Model(_ => true);
        Assert.Equal(
            (1.127, "2M 3M 6M", 0.085), (controlled.Number("spot"), TenorsOf(controlled), LastVol(controlled)));
        Assert.Equal(0, controlled.Json.GetProperty("variance").GetProperty("xi").GetDouble());
        var mark = await desk.MarkAsync("spiked", mark => mark.Text("modelId") == controlled.Text("modelId"));
        Assert.Equal("live", mark.Text("state"));
        Assert.Contains("by 'desk', pauses EURUSD: 'a test'", Messages(mark), StringComparison.Ordinal);
        Assert.DoesNotContain("6M", Messages(mark), StringComparison.Ordinal);
        await desk.MarkAsync("hit", mark => mark.Text("state") == "touched");
        Assert.Contains("withdraws EURUSD 1M fxVol", await desk.ControlAsync("list"), StringComparison.Ordinal);
        foreach (var market in desk.Wire.Messages("markets"))
            MessageSchemas.AssertConforms("market", market.Json);

        foreach (var id in new[] { "void", "override", "withdraw", "set", "pause" })
            await desk.ControlAsync("undo", "--id", id);
        var free = await Model(model => !Codes(model).Contains("control"));
        Assert.Equal((1.129, "1M 2M 3M 6M", 0.08), (free.Number("spot"), TenorsOf(free), LastVol(free)));
        await desk.MarkAsync("spiked", mark => mark.Text("state") == "touched");

        await Give("remove", "--pair", "EURUSD");
        await desk.LatestAsync("markets", "EURUSD", market => market.Bytes is null);
        await desk.MarkAsync("spiked", mark => mark.Json.TryGetProperty("error", out _));
    }

    [Fact]
    public async Task A_bad_control_is_refused_with_its_cause()
    {
        await using var desk = await StartAsync();
        async Task Refuses(string cause, params string[] arguments) =>
            Assert.Contains(cause, await desk.ControlAsync(arguments), StringComparison.Ordinal);

        await Refuses("\"reason\" is missing", "pause", "--pair", "EURUSD");
        await Refuses("mean mixing?", "set", "--pair", "EURUSD", "--settings", """{"mixng":1}""", "--reason", "r");
        await Refuses("--quote must be a JSON object", "override", "--quote", "{", "--reason", "r");
        await Refuses("No control 'x' is in force", "undo", "--id", "x");
        await Refuses("takes no --pair", "undo", "--id", "x", "--pair", "EURUSD");
        await desk.Wire.SendAsync("controls", "p", """{"id":"p","type":"pausePair","pair":"EURUSD","reason":"r"}""");

        var reject = await desk.Wire.WaitForAsync("rejects");
        Assert.Equal("Control 'p': \"by\" is missing.", reject.Text("reason"));
    }

    private static string Messages(WireMessage mark) => Joined(mark.Json.GetProperty("warnings"), "message");

    private static string TenorsOf(WireMessage model) => Joined(Fitted(model), "tenor");

    private static double LastVol(WireMessage model) =>
        Fitted(model).EnumerateArray().Last().GetProperty("marketVol").GetDouble();

    private static JsonElement Fitted(WireMessage model) => model.Json.GetProperty("fit").GetProperty("quotes");

    private static string Joined(JsonElement items, string field) =>
        string.Join(' ', items.EnumerateArray().Select(item => item.GetProperty(field)));
}
