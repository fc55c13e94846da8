using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.EndToEnd.Tests.Service;

namespace LsvStream.EndToEnd.Tests.Faults;

public sealed class GrownTopicTests
{
    private static readonly string[] Pairs = ["EURUSD", "GBPUSD", "AUDUSD", "NZDUSD", "USDCHF", "EURGBP"];

    [Fact]
    public async Task Every_pair_is_marked_again_after_the_pair_topics_grow_and_keeps_its_partition()
    {
        await using var kafka = TestKafka.StartEmbedded();
        var service = kafka.Serve();
        await kafka.Wire.SendAsync([.. Pairs.SelectMany(pair => SmallMarket.Of(pair)).Distinct()]);
        foreach (var pair in Pairs)
            await kafka.Wire.SendAsync("trades", pair, SmallMarket.NoTouch(pair, pair));
        await Task.WhenAll(Pairs.Select(pair => kafka.Wire.MarkAtAsync(pair, 1.1)));

        kafka.Embedded!.Topics.Grow("lsv.markets", 64);
        kafka.Embedded.Topics.Grow("lsv.models", 64);

        // Until it sees the new count the service goes on under the old one, which would prove nothing.
        await Eventually.TrueAsync(() => service.Log.Contains("of 64", StringComparison.Ordinal), "the new count");
        await Task.WhenAll(Pairs.Select(pair => kafka.Wire.TickAsync(1.101, second: 1, pair)));
        await Task.WhenAll(Pairs.Select(pair => kafka.Wire.MarkAtAsync(pair, 1.101)));
        Assert.All(kafka.Wire.Messages("models").GroupBy(model => model.Key), models =>
            Assert.Single(models.DistinctBy(model => model.Partition)));
    }

    [Fact]
    public async Task A_trade_or_a_pair_removed_in_an_added_partition_stays_removed_once_its_tombstone_is_cleaned_up()
    {
        const int Added = 40;
        await using var kafka = TestKafka.StartEmbedded();
        var topics = kafka.Embedded!.Topics;
        string[] grown = ["lsv.trades", "lsv.marks", "lsv.markets"];
        var first = kafka.Serve();
        await kafka.Wire.MarkOneTradeAsync("gone");
        await kafka.Wire.SendAsync(SmallMarket.Of("GBPUSD"));
        await kafka.Wire.WaitForAsync("models", "GBPUSD");
        await Quotes.CommittedAsync(kafka, "quotes.fx", count: 2, partitions: 8);

        Array.ForEach(grown, topic => topics.Grow(topic, 64));
        using var producer = new WireClient(kafka.Bootstrap);
        await producer.SendAsync("trades", "gone", null, partition: Added);
        await producer.SendAsync("markets", "GBPUSD", null, partition: Added);
        await producer.WaitForAsync("marks", "gone", mark => mark.Bytes is null);
        if (LsvProcess.OtherProgram is null)
        {
            await producer.WaitForAsync("removals");
            await producer.WaitForAsync(
                "markets", "GBPUSD", market => market.Partition != Added && market.Bytes is null);
        }
        await first.StopAsync();
        Array.ForEach(grown, topic => topics.Compact(topic, dropTombstones: true));

        var second = kafka.Serve();
        using var newcomer = new WireClient(kafka.Bootstrap);
        await newcomer.SendAsync("trades", "other", SmallMarket.NoTouch("other", "EURUSD"));
        await newcomer.WaitForAsync("marks", "other");
        Assert.Equal(1, (await second.MetricsAsync())["lsv_book_trades"]);
        Assert.Equal(1, (await second.MetricsAsync())["lsv_ingest_pairs"]);

        await newcomer.SendAsync("trades", "gone", SmallMarket.NoTouch("gone", "EURUSD"));
        await newcomer.WaitForAsync("marks", "gone");
    }
}
