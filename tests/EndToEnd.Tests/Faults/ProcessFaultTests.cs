using System.Text;
using System.Text.RegularExpressions;
using Confluent.Kafka;
using LsvStream.EmbeddedBroker;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.EndToEnd.Tests.Service;
using LsvStream.Host.Cli;
using LsvStream.Host.Hosting;

namespace LsvStream.EndToEnd.Tests.Faults;

public sealed class ProcessFaultTests
{
    private static readonly string[] Pairs =
        ["EURUSD", "GBPUSD", "AUDUSD", "NZDUSD", "USDCHF", "USDCAD", "EURGBP", "EURCHF"];

    [Fact]
    public async Task Two_calibrators_split_the_pairs_and_the_survivor_takes_over_warm()
    {
        await using var kafka = await TestKafka.StartAsync();
        LsvProcess[] calibrators = [kafka.Run("--role", "calibrator"), kafka.Run("--role", "calibrator")];
        await kafka.HostAsync(host => host with { Roles = [Role.Ingest] });
        await kafka.Wire.SendAsync([.. Pairs.SelectMany(pair => SmallMarket.Of(pair))]);
        await Eventually.TrueAsync(
            async () => await Task.WhenAll(calibrators.Select(OwnedAsync)) is [[_, ..] one, [_, ..] other]
                && one.Concat(other).Order().SequenceEqual(Pairs.Order()), () => "each pair to have one owner");
        var before = await Task.WhenAll(Pairs.Select(pair => kafka.Wire.WaitForAsync("models", pair)));

        calibrators[0].Kill();
        await kafka.Wire.SendAsync(
            "quotes.fx", null, $"[{string.Join(',', Pairs.Select(pair => Quotes.Spot(pair, 1.101, 1)))}]");

        foreach (var old in before)
        {
            var model = await kafka.Wire.WaitForAsync("models", old.Key, model => model.Number("spot") == 1.101);
            Assert.Equal("warm", model.Text("start"));
            Assert.True(model.Number("sequence") > old.Number("sequence"));
        }
    }

    /// <summary>
    /// The command line exits with another code if stopping takes longer than its ten seconds of grace.
    /// </summary>
    [Fact]
    public async Task With_the_broker_down_it_is_live_but_not_ready_and_sigterm_exits_cleanly_with_no_secret_logged()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs POSIX signals.");
        await using var kafka = TestKafka.StartEmbedded();
        var service = kafka.Start(
            "run", ["--urls", "http://127.0.0.1:0", "--log-level", "debug"], new()
            {
                ["LSV_KAFKA_CLIENT_SASL_PASSWORD"] = "open-sesame",
            });
        await service.ReadyAsync();

        kafka.Embedded!.SetDown(1, true);
        await Eventually.TrueAsync(
            async () => (await service.GetAsync("/health/ready")).Status == 503, () => "the outage to show");
        Assert.Equal(200, (await service.GetAsync("/health/live")).Status);
        await service.WaitForAsync(new("Still trying"));
        service.Signal("TERM");

        Assert.Equal(ExitCode.Done, await service.ExitCodeAsync());
        Assert.DoesNotContain("sesame", service.Log, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_service_carries_on_when_the_broker_comes_back_empty()
    {
        using var first = new LoopbackBroker(new());
        using var service = new LsvProcess(
            ["run", "--bootstrap", first.Bootstrap, "--role", "ingest,calibrator", "--urls", "http://127.0.0.1:0"]);
        using (var before = new WireClient(first.Bootstrap))
        {
            await before.SendAsync(SmallMarket.Of("EURUSD"));
            await before.WaitForAsync("models");
        }

        first.Dispose();
        using var second = new LoopbackBroker(new(), new Uri($"tcp://{first.Bootstrap}").Port);
        using var after = new WireClient(second.Bootstrap);

        // A live feed goes on ticking while the service finds out.
        var tick = 0;
        await Eventually.TrueAsync(async () =>
        {
            await after.SendAsync("quotes.fx", "EURUSD", Quotes.Spot("EURUSD", 1.1 + 1e-5 * ++tick, tick));
            return after.Messages("models").Count > 0;
        }, () => service.Log);
        Assert.True(after.Messages("models").First().Number("sequence") > 1);
    }

    [Fact]
    public async Task Huge_and_deep_messages_and_a_flood_of_unknown_pairs_are_refused_under_a_memory_cap()
    {
        await using var kafka = TestKafka.StartEmbedded();
        var service = kafka.Start(
            "run", ["--urls", "http://127.0.0.1:0"], new() { ["DOTNET_GCHeapHardLimit"] = "0x4000000" });
        var huge = Encoding.ASCII.GetBytes(new string('[', 70_000_000));
        using var compressing = new WireClient(kafka.Bootstrap, compression: CompressionType.Gzip);
        foreach (var topic in new[] { "quotes.fx", "trades", "quotes.caps" })
        {
            var size = topic == "quotes.caps" ? 900_000 : huge.Length;
            await compressing.SendBytesAsync(topic, "k", huge[..size]);
            var reject = await kafka.Wire.WaitForAsync(
                "rejects", test: reject => reject.Text("topic") == $"lsv.{topic}");
            Assert.Equal(size, reject.Number("payloadBytes"));
            Assert.InRange(reject.Bytes!.Length, 1, 100_000);
        }

        await kafka.Wire.SendAsync(SmallMarket.Of("EURUSD"));
        await kafka.Wire.WaitForAsync("models", "EURUSD");
        var unknown = from a in "ABCDEFGHIJ" from b in "ABCDEFGHIJ" from c in "ABCDEFGHIJ" select $"{a}{b}{c}USD";
        await Task.WhenAll(unknown.Select(pair => kafka.Wire.SendAsync("quotes.fx", "k", Quotes.Spot(pair, 1))));
        await kafka.Wire.SendAsync("quotes.fx", "k", Quotes.Spot("EURUSD", 1.101, 1));

        await kafka.Wire.WaitForAsync("models", "EURUSD", model => model.Number("spot") == 1.101);
        var limit = kafka.Settings.Service.MaxPairs;
        await Eventually.TrueAsync(
            async () => (await service.MetricsAsync())["lsv_ingest_pairs"] == limit, () => "the limit");
        Assert.Equal(1 + 1001 - limit, (await service.MetricsAsync())["lsv_rejects_total{topic=\"lsv.quotes.fx\"}"]);
    }

    private static async Task<string[]> OwnedAsync(LsvProcess calibrator) =>
        [.. Regex.Matches((await calibrator.GetAsync("/metrics")).Body, "lsv_model_age_seconds{pair=\"(.{6})")
            .Select(match => match.Groups[1].Value)];
}
