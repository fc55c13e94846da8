using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.EndToEnd.Tests.Service;

namespace LsvStream.EndToEnd.Tests.Faults;

public sealed class LostTopicTests
{
    private const long LargestExactInJson = 1L << 53;

    private static readonly string[] Owned = ["markets", "currencies", "models", "status", "marks"];

    [Fact]
    public async Task What_a_running_service_owns_is_written_again_when_its_topics_are_emptied()
    {
        await using var kafka = TestKafka.StartEmbedded();
        var service = kafka.Serve();
        await kafka.Wire.MarkOneTradeAsync("kept");
        var before = await Task.WhenAll(Owned.Select(topic => kafka.Wire.WaitForAsync(topic)));

        foreach (var topic in Owned.Append("trades"))
            kafka.Embedded!.Empty($"lsv.{topic}");

        using var newcomer = new WireClient(kafka.Bootstrap);
        foreach (var (topic, lost) in Owned.Zip(before))
            Assert.InRange(
                (await newcomer.WaitForAsync(topic, lost.Key)).Sequence, lost.Sequence + 1, LargestExactInJson);
        await service.AlarmAsync("topicReplaced", "lsv.models");
        await service.AlarmAsync("stateInMemoryOnly", "lsv.trades");
        await newcomer.TickAsync(1.101, second: 1);
        await newcomer.MarkAtAsync("kept", 1.101);
        await newcomer.SendAsync("trades", "kept", SmallMarket.NoTouch("kept", "EURUSD"));
        await Eventually.TrueAsync(
            async () => !await service.HasAlarmAsync("stateInMemoryOnly", "lsv.trades"), () => "the alarm to end");
    }

    [Fact]
    public async Task A_calibrator_that_starts_on_an_emptied_topic_goes_above_what_a_publisher_holds()
    {
        await using var kafka = TestKafka.StartEmbedded();
        var others = kafka.Serve("ingest,publisher");
        var calibrator = kafka.Serve("calibrator");
        await kafka.Wire.MarkOneTradeAsync("t");
        await kafka.Wire.TickAsync(1.101, second: 1);
        var held = await kafka.Wire.MarkAtAsync("t", 1.101);
        await calibrator.StopAsync();

        kafka.Embedded!.Empty("lsv.models");
        using var newcomer = new WireClient(kafka.Bootstrap);
        await newcomer.TickAsync(1.102, second: 2);
        kafka.Serve("calibrator");

        Assert.True((await newcomer.WaitForAsync("models")).Sequence > held.Number("modelSequence"));
        await newcomer.MarkAtAsync("t", 1.102);
        Assert.Contains("\"spot\":1.102,", (await others.GetAsync("/api/pairs")).Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task After_a_stop_a_rebooked_trade_goes_above_its_cleaned_tombstone_and_lost_markets_are_read_again()
    {
        await using var kafka = TestKafka.StartEmbedded();
        var service = kafka.Serve();
        await kafka.Wire.MarkOneTradeAsync("again");
        await kafka.Wire.SendAsync("trades", "again", null);
        var tombstone = await kafka.Wire.WaitForAsync("marks", "again", mark => mark.Bytes is null);
        await Quotes.CommittedAsync(kafka, "quotes.fx", count: 1, partitions: 8);
        await service.StopAsync();
        kafka.Embedded!.Topics.Compact("lsv.marks", dropTombstones: true);
        kafka.Embedded.Empty("lsv.markets");

        using var newcomer = new WireClient(kafka.Bootstrap);
        await newcomer.SendAsync("trades", "again", SmallMarket.NoTouch("again", "EURUSD"));
        kafka.Serve();

        Assert.True((await newcomer.WaitForAsync("marks", "again")).Sequence > tombstone.Sequence);
        var market = await newcomer.WaitForAsync("markets", "EURUSD");
        Assert.Equal(SmallMarket.Of("EURUSD").Length, market.Json.GetProperty("quotes").GetArrayLength());
    }
}
