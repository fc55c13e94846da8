using LsvStream.EmbeddedBroker;
using LsvStream.EndToEnd.Tests.Fixtures;

namespace LsvStream.EndToEnd.Tests.Faults;

public sealed class CoordinatorTests
{
    // Kafka's broker session of 9 s, and the election after it.
    private static readonly TimeSpan Failover = TimeSpan.FromSeconds(10.5);

    [Fact]
    public async Task No_role_gives_up_its_pairs_in_the_time_that_Kafka_takes_to_replace_a_broker()
    {
        await using var kafka = TestKafka.StartEmbedded(new BrokerSetup { ClusterId = "as-on-kafka" });
        var service = kafka.Serve();
        await kafka.Wire.MarkOneTradeAsync("t");
        await service.ReadyAsync();
        int Takeovers() => service.Log.Split("holding").Length;
        var before = Takeovers();

        kafka.Embedded!.SetDown(1, true);
        await Task.Delay(Failover, TestContext.Current.CancellationToken);
        kafka.Embedded.SetDown(1, false);

        await kafka.Wire.TickAsync(1.101, second: 1);
        await kafka.Wire.MarkAtAsync("t", 1.101);
        Assert.Equal(before, Takeovers());
    }
}
