using LsvStream.EndToEnd.Tests.Faults;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.EndToEnd.Tests.Service;

namespace LsvStream.EndToEnd.Tests.Platform;

public sealed class ModelRateTests
{
    [Fact]
    public async Task A_capped_pair_gets_no_more_models_than_allowed_and_its_last_tick_gets_one()
    {
        const int Ticks = 30;
        await using var kafka = await TestKafka.StartAsync();
        kafka.Serve("ingest,calibrator", "service__maxModelsPerSecond=1");
        await kafka.Wire.SendAsync(SmallMarket.Of("EURUSD"));
        await kafka.Wire.WaitForAsync("models");
        var start = DateTime.UtcNow;

        var spot = 0.0;
        for (var tick = 1; tick <= Ticks; tick++)
        {
            spot = 1.1 + 1e-4 * tick;
            await kafka.Wire.TickAsync(spot, tick);
            await kafka.Wire.WaitForAsync("markets", "EURUSD", market => Quotes.SpotOf(market) == spot);
        }

        var last = await kafka.Wire.WaitForAsync("models", "EURUSD", model => model.HasNumber("spot", spot));
        Assert.InRange(kafka.Wire.Messages("models").Count, 2, 2 + (last.Timestamp - start).TotalSeconds);
    }
}
