using System.Text.Json;
using LsvStream.Domain.Primitives;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.Host.Hosting;

namespace LsvStream.EndToEnd.Tests.Service;

public sealed class IngestTests
{
    private const string UsdDeposit =
        """{"type":"deposit","time":"2016-03-18T16:00:00Z","currency":"USD","tenor":"3M","rate":0.0062}""";

    [Fact]
    public async Task Bad_messages_are_rejected_with_their_place_and_the_stream_goes_on()
    {
        await using var kafka = await TestKafka.StartAsync();
        await kafka.HostAsync(OnlyIngest);
        string?[] bad = ["not json", null, new string('[', 5000),
            Quotes.Spot("EURUSD", 1.1).Replace("2016", "2098", StringComparison.Ordinal)];
        foreach (var message in bad)
            await kafka.Wire.SendAsync("quotes.fx", "any", message, partition: 3);
        await kafka.Wire.SendAsync("quotes.fx", "any", Quotes.Spot("EURUSD", 1.2), partition: 3);

        Assert.Equal(1.2, Quotes.SpotOf(await kafka.Wire.WaitForAsync("markets", "EURUSD")));
        string[] reasons = ["not valid JSON", "empty", "", "far in the future"];
        foreach (var (offset, reason) in reasons.Index())
        {
            var reject = await kafka.Wire.WaitForAsync("rejects", test: message => message.Number("offset") == offset);
            Assert.Contains(reason, reject.Text("reason"), StringComparison.Ordinal);
            Assert.Equal($"{kafka.Settings.Kafka.TopicPrefix}.quotes.fx", reject.Text("topic"));
            Assert.Equal(3, reject.Number("partition"));
            Assert.Equal(bad[offset] ?? "", reject.Text("payload"));
        }
    }

    [Fact]
    public async Task A_rate_that_no_pair_uses_yet_and_a_spot_spike_both_survive_a_kill()
    {
        await using var kafka = await TestKafka.StartAsync();
        var first = kafka.Run("--role", "ingest");
        await kafka.Wire.SendAsync("quotes.deposits", null, UsdDeposit);
        await kafka.Wire.SendAsync("quotes.fx", null, Quotes.Ticks("EURGBP", 1, 0.815, 0.8));
        var before = await kafka.Wire.WaitForAsync("markets", "EURGBP");
        await kafka.Wire.WaitForAsync("currencies", "USD");
        await Quotes.CommittedAsync(kafka, "quotes.deposits", 1);
        first.Kill();

        await kafka.HostAsync(OnlyIngest);
        await kafka.Wire.SendAsync(
            "quotes.fx", null, $"[{Quotes.Spot("EURUSD", 1.1)},{Quotes.Spot("EURGBP", 0.81, 3)}]");

        var joined = await kafka.Wire.WaitForAsync("markets", "EURUSD");
        Assert.Contains(
            joined.Json.GetProperty("quotes").EnumerateArray(),
            quote => quote.GetProperty("type").ValueEquals("deposit"));
        var after = await kafka.Wire.WaitForAsync("markets", "EURGBP", market => Quotes.SpotOf(market) == 0.81);
        Assert.True(after.Number("sequence") > before.Number("sequence"));
        Assert.Equal([0.815, 0.81], Rates(after.Json.GetProperty("spotExtremes")[0].GetProperty("highs")));
    }

    [Fact]
    public async Task Instances_with_different_pairs_are_both_active_and_leave_each_other_alone()
    {
        await using var kafka = await TestKafka.StartAsync();
        string[] pairs = ["EURUSD", "USDJPY"];
        foreach (var pair in pairs)
        {
            var settings = kafka.Settings with { Service = new() { OnlyPairs = [CurrencyPair.Parse(pair).Value] } };
            await kafka.HostAsync(host => OnlyIngest(host) with { Settings = settings });
            await kafka.Wire.SendAsync("quotes.fx", null, $"[{Quotes.Spot("GBPUSD", 1.4)},{Quotes.Spot(pair, 2)}]");
            await kafka.Wire.WaitForAsync("markets", pair);
        }
        await kafka.Wire.SendAsync("quotes.deposits", null, UsdDeposit);

        foreach (var pair in pairs)
        {
            await kafka.Wire.WaitForAsync("markets", pair, message =>
                message.Json.GetProperty("quotes").GetArrayLength() == 2);
            Assert.Equal(2, kafka.Wire.Messages("markets").Count(market => market.Key == pair));
        }
        Assert.DoesNotContain(kafka.Wire.Messages("markets"), market => market.Key == "GBPUSD");
    }

    [Fact]
    public async Task A_tombstone_on_any_partition_of_the_markets_topic_frees_a_pair_s_place()
    {
        await using var kafka = await TestKafka.StartAsync();
        var app = await kafka.HostAsync(host =>
            OnlyIngest(host) with { Settings = kafka.Settings with { Service = new() { MaxPairs = 1 } } });
        await kafka.Wire.SendAsync("quotes.fx", "a", Quotes.Spot("EURUDS", 1.1));
        await kafka.Wire.SendAsync("quotes.fx", "a", Quotes.Spot("EURUSD", 1.1));
        var reject = await kafka.Wire.WaitForAsync("rejects");
        Assert.Contains("service.maxPairs", reject.Text("reason"), StringComparison.Ordinal);

        var elsewhere = ((await kafka.Wire.WaitForAsync("markets", "EURUDS")).Partition + 1) % 32;
        await kafka.Wire.SendAsync("markets", "EURUDS", null, partition: elsewhere);
        await Eventually.TrueAsync(
            async () => (await app.MetricsAsync()).Contains("lsv_ingest_pairs 0", StringComparison.Ordinal),
            () => "no pairs");
        await kafka.Wire.SendAsync("quotes.fx", "a", Quotes.Spot("EURUSD", 1.2));

        Assert.Equal(1.2, Quotes.SpotOf(await kafka.Wire.WaitForAsync("markets", "EURUSD")));
    }

    private static ServiceHost OnlyIngest(ServiceHost host) => host with { Roles = [Role.Ingest] };

    private static IEnumerable<double> Rates(JsonElement points) =>
        points.EnumerateArray().Select(point => point.GetProperty("rate").GetDouble());
}
