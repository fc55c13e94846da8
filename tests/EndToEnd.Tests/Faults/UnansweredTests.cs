using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.EndToEnd.Tests.Service;

namespace LsvStream.EndToEnd.Tests.Faults;

public sealed class UnansweredTests
{
    [Fact]
    public async Task A_start_while_the_leader_of_the_state_is_hung_removes_no_mark_and_drops_no_quote()
    {
        const int Hung = 3;
        await using var kafka = TestKafka.StartEmbedded(brokers: 3);
        var broker = kafka.Embedded!;
        foreach (var topic in broker.Topics.All)
            broker.MoveLeaders(topic.Name, topic.Name is "lsv.trades" or "lsv.markets" ? Hung : 1);
        var first = kafka.Serve();
        await kafka.Wire.MarkOneTradeAsync("live");
        await Quotes.CommittedAsync(kafka, "quotes.fx", count: 1, partitions: 8);
        await first.StopAsync();

        broker.SetHung(Hung, true);
        var second = kafka.Serve();
        await kafka.Wire.TickAsync(1.101, second: 1);
        await Eventually.TrueAsync(
            async () => await second.IsReadyAsync() || await second.HasAlarmAsync("topicUnreadable", "lsv.trades"),
            () => $"a verdict on the hung leader:\n{second.Log}");
        Assert.False(await second.IsReadyAsync());
        await second.MetricAsync("lsv_broker_up", up => up == 0);
        broker.SetHung(Hung, false);

        await kafka.Wire.MarkAtAsync("live", 1.101);
        Assert.DoesNotContain(kafka.Wire.Messages("marks"), mark => mark.Bytes is null);
        await kafka.Wire.WaitForAsync("markets", "EURUSD", market => Quotes.SpotOf(market) == 1.101);
        var quoted = SmallMarket.Of("EURUSD").Length;
        Assert.All(kafka.Wire.Messages("markets"), market =>
            Assert.Equal(quoted, market.Json.GetProperty("quotes").GetArrayLength()));
    }

    [Fact]
    public async Task A_partition_with_no_replica_in_sync_raises_an_alarm_and_the_service_outlives_it()
    {
        await using var kafka = TestKafka.StartEmbedded(brokers: 3);
        var broker = kafka.Embedded!;
        var status = broker.Topics.Find("lsv.status")!;
        broker.Topics.Delete(status.Name);
        broker.Topics.Create(status.Name, 1, 1, status.Settings.Remove("min.insync.replicas"));
        var holder = broker.Topics.Find(status.Name)!.Partitions[0].Leader;
        var service = kafka.Serve("calibrator");
        await service.ReadyAsync();

        broker.SetDown(holder, true);
        await service.AlarmAsync("topicUnreadable", status.Name);
        broker.SetDown(holder, false);

        await service.HealthyAsync();
    }
}
