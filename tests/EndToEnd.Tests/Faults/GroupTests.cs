using Confluent.Kafka;
using LsvStream.EmbeddedBroker;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.EndToEnd.Tests.Service;

namespace LsvStream.EndToEnd.Tests.Faults;

public sealed class GroupTests
{
    [Fact]
    public async Task A_second_instance_becomes_ready_under_the_consumer_protocol()
    {
        const string Protocol = """kafka__consumer={"group.protocol":"consumer"}""";
        await using var kafka = TestKafka.StartEmbedded();
        var first = kafka.Serve(null, Protocol);
        await first.ReadyAsync();
        await kafka.Wire.MarkOneTradeAsync("t");

        await kafka.Serve(null, Protocol).ReadyAsync();

        await first.StopAsync();
        await kafka.Wire.TickAsync(1.101, second: 1);
        await kafka.Wire.MarkAtAsync("t", 1.101);
    }

    [Fact]
    public async Task An_instance_that_cannot_finish_its_restore_takes_no_pair_from_one_that_works()
    {
        await using var kafka = TestKafka.StartEmbedded();
        string[] pairs = ["EURUSD", "GBPUSD", "AUDUSD", "NZDUSD", "USDCHF", "EURGBP"];
        kafka.Serve("ingest,calibrator");
        await kafka.Wire.SendAsync([.. pairs.SelectMany(pair => SmallMarket.Of(pair)).Distinct()]);
        await Task.WhenAll(pairs.Select(pair => kafka.Wire.WaitForAsync("status", pair)));

        kafka.Embedded!.Faults.Deny("lsv.status", TopicRights.Read);
        var late = kafka.Serve("calibrator");
        await Eventually.TrueAsync(
            async () => late.Log.Contains("holding", StringComparison.Ordinal)
                || await late.HasAlarmAsync("topicUnreadable", "lsv.status"),
            () => late.Log);

        Assert.DoesNotContain("holding", late.Log, StringComparison.Ordinal);
        await Task.WhenAll(pairs.Select(pair => kafka.Wire.TickAsync(1.101, second: 1, pair)));
        foreach (var pair in pairs)
            await kafka.Wire.WaitForAsync("models", pair, model => model.HasNumber("spot", 1.101));
    }

    [Fact]
    public async Task A_producer_s_fatal_error_is_recovered_from_and_a_member_s_ends_the_process()
    {
        await using var kafka = TestKafka.StartEmbedded();
        var service = kafka.Start("run", ["--urls", "http://127.0.0.1:0", "--role", "calibrator"], new()
        {
            ["LSV__kafka__producer"] = """{"enable.idempotence":"true"}""",
            ["LSV__kafka__consumer"] = """{"group.instance.id":"only"}""",
        });
        var ingest = kafka.Serve("ingest");
        await service.ReadyAsync();
        await kafka.Wire.SendAsync(SmallMarket.Of("EURUSD"));
        await kafka.Wire.WaitForAsync("status", "EURUSD");
        var market = await kafka.Wire.WaitForAsync("markets", "EURUSD");
        await ingest.StopAsync();

        // Stopping the calibrator's model at the broker, and no other write, makes the next failure its own.
        kafka.Embedded!.Faults.Deny("lsv.models", TopicRights.Write);
        var moved = market.Json.GetRawText()
            .Replace("\"rate\":1.1", "\"rate\":1.101", StringComparison.Ordinal)
            .Replace($"{market.Sequence}", $"{market.Sequence + 1}", StringComparison.Ordinal);
        await kafka.Wire.SendAsync("markets", "EURUSD", moved);
        kafka.Embedded.Faults.FailNext(ApiKey.Produce, ErrorCode.ClusterAuthorizationFailed);
        kafka.Embedded.Faults.Allow("lsv.models");
        await kafka.Wire.WaitForAsync("models", "EURUSD", model => model.HasNumber("spot", 1.101));

        kafka.Embedded.Faults.FailNext(ApiKey.Heartbeat, ErrorCode.FencedInstanceId);
        Assert.NotEqual(0, await service.ExitCodeAsync());
        Assert.Contains("group calibrator failed", service.Log, StringComparison.Ordinal);
    }
}
