using System.Net;

namespace LsvStream.EndToEnd.Tests.Book;

public sealed class ControlRouteTests : IDisposable
{
    private const string Key = "a-key-for-the-controls";

    private readonly string keyFile = Path.GetTempFileName();

    [Fact]
    public async Task With_the_control_key_a_pair_can_be_paused_removed_and_brought_back()
    {
        await File.WriteAllTextAsync(keyFile, Key, BookRig.Cancel);
        await using var rig = await BookRig.StartAsync(
            settings => settings with { Http = settings.Http with { ControlKeyFile = keyFile } });
        async Task SendAsync(HttpStatusCode status, string path, string? control = null, string? key = Key)
        {
            using var answer =
                await rig.SendAsync(control is null ? HttpMethod.Delete : HttpMethod.Post, path, control, key);
            Assert.Equal(status, answer.StatusCode);
        }
        await rig.OpenMarketAsync();
        await rig.BookAsync("a");
        await rig.MarkAsync("a");
        var pause = BookRig.Control("p", "pausePair");

        await SendAsync(HttpStatusCode.Forbidden, "controls", pause, key: null);
        await SendAsync(HttpStatusCode.Forbidden, "controls", pause, key: $"{Key}x");
        await SendAsync(HttpStatusCode.BadRequest, "controls", """{"id":"p","type":"pausePair","pair":"EURUSD"}""");
        Assert.Equal(0, (await rig.AskAsync("controls")).GetArrayLength());
        await SendAsync(HttpStatusCode.OK, "controls", pause);
        await rig.MarkAsync("a", mark => mark.Has("controls"));
        await rig.SendTickAsync(1, 1.116);
        Assert.Equal(1.1, (await rig.StateAsync("a", "touched")).Number("spot"));
        Assert.Equal("paused", (await rig.AskAsync("pairs"))[0].Text("state"));
        await SendAsync(HttpStatusCode.Forbidden, "controls/p", key: null);
        await SendAsync(HttpStatusCode.NoContent, "controls/p");
        await SendAsync(HttpStatusCode.NotFound, "controls/p");

        await SendAsync(HttpStatusCode.OK, "controls", BookRig.Control("r", "removePair"));
        await rig.MarkAsync("a", mark => mark.Error() == "missingData");
        Assert.Contains("Control 'r'", (await rig.RestartAsync("a")).Error("message"), StringComparison.Ordinal);
        Assert.Equal(409, (await rig.AskAsync("price", BookRig.Trade("quote"))).Number("status"));

        await SendAsync(HttpStatusCode.NoContent, "controls/r");
        await Eventually.TrueAsync(
            async () =>
            {
                await rig.OpenMarketAsync();
                return (await rig.MarkAsync("a")).Error() is null;
            },
            () => "the market to be taken in again");
        Assert.Equal("touched", (await rig.MarkAsync("a")).Text("state"));
    }

    [Fact]
    public async Task When_a_pair_s_controls_fill_their_room_the_new_one_is_refused_and_the_oldest_stands()
    {
        const int flood = 250;
        await File.WriteAllTextAsync(keyFile, Key, BookRig.Cancel);
        await using var rig = await BookRig.StartAsync(
            settings => settings with { Http = settings.Http with { ControlKeyFile = keyFile } });
        await rig.OpenMarketAsync();
        await rig.BookAsync("a");
        await rig.MarkAsync("a");
        await rig.TickAsync((1, 1.116), (2, 1.101));
        await rig.StateAsync("a", "touched");

        await rig.VoidAsync("oldest", hours: 1);
        await Task.WhenAll(Enumerable.Range(1, flood).Select(number => rig.VoidAsync($"v{number}", hours: 3)));
        await rig.Wire.WaitForAsync("rejects", test: reject => reject.Text("reason")!.Contains($"'v{flood}'"));
        await rig.TickAsync((4, 1.102));
        var mark = await rig.MarkAsync("a", mark => mark.Number("spot") == 1.102);
        using var refused = await rig.SendAsync(HttpMethod.Post, "controls", BookRig.Control("p", "pausePair"), Key);

        Assert.Equal("live", mark.Text("state"));
        Assert.Equal(HttpStatusCode.BadRequest, refused.StatusCode);
        Assert.Equal(
            (await rig.AskAsync("controls")).EnumerateArray().Select(control => control.Text("id")),
            mark.Json.GetProperty("controls").EnumerateArray().Select(id => id.GetString()));
    }

    public void Dispose() => File.Delete(keyFile);
}
