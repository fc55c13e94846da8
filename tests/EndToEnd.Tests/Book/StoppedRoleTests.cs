using LsvStream.Host.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace LsvStream.EndToEnd.Tests.Book;

public sealed class StoppedRoleTests
{
    [Fact]
    public async Task Marks_pairs_and_heartbeats_say_when_calibration_or_the_feed_has_stopped()
    {
        await using var rig = await BookRig.StartAsync(settings => settings with
        {
            Book = new() { StaleModelSeconds = 0.5, HeartbeatSeconds = 0.1 },
            Feed = settings.Feed with { OpenAtWeekends = true, OutageMinutes = 60 },
            Service = settings.Service with { StallSeconds = 3 },
        });
        Task BeatAsync(string state) => rig.LatestAsync("heartbeats", "EURUSD", beat => beat.Text("state") == state);
        await rig.OpenMarketAsync();
        await rig.BookAsync("a");
        await BeatAsync("live");

        await rig.StopAsync(Role.Calibrator);
        await rig.SendTickAsync(0.1, 1.101);
        await rig.MarkAsync("a", mark => mark.Warns("staleModel"));
        await BeatAsync("calibrationStopped");
        Assert.True((await rig.RestartAsync("a")).Warns("staleModel"));
        Assert.True((await rig.AskAsync("pairs"))[0].Warns("staleModel"));
        Assert.True((await rig.AskAsync("price", BookRig.Trade("quote"))).Warns("staleModel"));

        await rig.StartAsync(Role.Calibrator);
        await rig.MarkAsync("a", mark => mark.Number("spot") == 1.101 && !mark.Warns("staleModel"));

        await rig.StopAsync(Role.Ingest);
        await rig.SendTickAsync(0.2, 1.102);
        await rig.MarkAsync("a", mark => mark.Warns("staleFeed"));
        await BeatAsync("feedStopped");
        await rig.StartAsync(Role.Ingest);
        await rig.MarkAsync("a", mark => mark.Number("spot") == 1.102 && !mark.Warns("staleFeed"));

        await rig.StopAsync(Role.Publisher);
        await rig.StartAsync(Role.Publisher, services => services.AddSingleton<TimeProvider, TwoHoursOn>());
        await rig.MarkAsync("a", mark => mark.Warns("staleFeed"));
        await BeatAsync("feedStopped");
        Assert.Equal("feedStopped", (await rig.AskAsync("pairs"))[0].Text("state"));
        Assert.Contains("lsv.marks", (await rig.AskAsync("health")).Text("topics"), StringComparison.Ordinal);
        rig.AssertConforms("heartbeats", "heartbeat");
    }

    private sealed class TwoHoursOn : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => base.GetUtcNow().AddHours(2);
    }
}
