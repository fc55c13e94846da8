using LsvStream.Domain.Quotes;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.EndToEnd.Tests.Service;
using LsvStream.Messaging.Ownership;

namespace LsvStream.EndToEnd.Tests.Faults;

public sealed class PairListTests
{
    [Fact]
    public async Task A_new_list_of_pairs_publishes_before_it_has_read_the_history_and_loses_none_of_it()
    {
        const int OldTicks = 3 * SoleReader.RecentRecords;
        await using var kafka = TestKafka.StartEmbedded();
        var wire = kafka.Wire;
        var seldom = SmallMarket.Of("GBPUSD");
        await wire.SendBytesAsync("quotes.fx", null, QuoteJson.Serialize(seldom), partition: 0);
        await Task.WhenAll(Enumerable.Range(1, OldTicks).Select(second =>
            wire.SendAsync("quotes.fx", null, Quotes.Spot("EURUSD", 1.1, second), partition: 0)));
        var before = kafka.Serve("ingest", """service__onlyPairs=["EURUSD"]""");
        await wire.WaitForAsync("markets", "EURUSD");
        await before.StopAsync();

        await wire.TickAsync(1.101, OldTicks + 1);
        var after = kafka.Serve("ingest", """service__onlyPairs=["EURUSD","GBPUSD"]""");

        await wire.WaitForAsync("markets", "EURUSD", market => Quotes.SpotOf(market) == 1.101);
        var read = (await after.MetricsAsync())
            .Where(series => series.Key.StartsWith("lsv_quotes_total", StringComparison.Ordinal));
        Assert.InRange(read.Sum(series => series.Value), 1, SoleReader.RecentRecords + 1);
        await wire.WaitForAsync("markets", "GBPUSD", market =>
            market.Json.GetProperty("quotes").GetArrayLength() == seldom.Length);
        Assert.Equal(1.101, Quotes.SpotOf(wire.Messages("markets").Last(market => market.Key == "EURUSD")));
    }
}
