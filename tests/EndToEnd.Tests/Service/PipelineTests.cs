using Confluent.Kafka;
using LsvStream.Domain.Quotes;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.Host.Cli;
using LsvStream.Host.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace LsvStream.EndToEnd.Tests.Service;

public sealed class PipelineTests
{
    [Fact]
    public async Task A_quote_s_trace_reaches_its_model_and_mark_and_the_metrics_count_it()
    {
        const string trace = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01";
        await using var kafka = await TestKafka.StartAsync();
        var app = await kafka.HostAsync();
        await kafka.Wire.SendAsync(SmallMarket.Of("EURUSD"));
        await kafka.Wire.SendAsync("trades", "nt", SmallMarket.NoTouch("nt", "EURUSD"));
        var first = await kafka.Wire.WaitForAsync("marks", "nt", mark => mark.Text("state") == "live");

        var headers = new Headers { { "traceparent", System.Text.Encoding.UTF8.GetBytes(trace) },
            { "tracestate", "desk=1"u8.ToArray() } };
        await kafka.Wire.SendAsync("quotes.fx", null, Quotes.Spot("EURUSD", 1.11, 1), headers);

        var model = await kafka.Wire.WaitForAsync("models", "EURUSD", model => model.Number("spot") == 1.11);
        var mark = await kafka.Wire.WaitForAsync("marks", "nt", mark => mark.Text("modelId") == model.Text("modelId"));
        Assert.All([model, mark], message =>
            Assert.Equal((trace, "desk=1"), (message.Header("traceparent"), message.Header("tracestate"))));
        Assert.Equal("warm", model.Text("start"));
        Assert.True(model.Number("sequence") > first.Number("modelSequence"));
        Assert.InRange(mark.Number("value"), 0.8 * first.Number("value"), first.Number("value"));
        string[] series =
        [
            "lsv_quotes_total{outcome=\"taken\"} 10", "lsv_quote_to_model_seconds_count 2",
            "lsv_stage_seconds_count{stage=\"market\"}",
            "lsv_fit_error_bp{pair=\"EURUSD\",statistic=\"worst\"}", "lsv_model_age_seconds{pair=\"EURUSD\"}",
            "lsv_model_behind_seconds{pair=\"EURUSD\"} 0\n", "lsv_broker_up 1",
        ];
        var metrics = "";
        await Eventually.TrueAsync(
            async () => (metrics = await app.MetricsAsync()) is var text && series.All(text.Contains), () => metrics);
    }

    [Fact]
    public async Task A_pair_that_lacks_quotes_says_so_once_and_holds_up_no_other()
    {
        await using var kafka = await TestKafka.StartAsync();
        var log = new RecordingLog();
        var app = await kafka.HostAsync(
            host => host with { Roles = [Role.Ingest, Role.Calibrator], LogLevel = LogLevel.Warning },
            services => services.AddLogging(logging => logging.ClearProviders().AddProvider(log)));
        var market = SmallMarket.Of("GBPCHF").ToLookup(quote => quote is FxVolQuote);
        await kafka.Wire.SendAsync([.. market[false], .. SmallMarket.Of("EURUSD")]);
        var waiting = await kafka.Wire.WaitForAsync("status", "GBPCHF");
        await kafka.Wire.WaitForAsync("models", "EURUSD");

        await kafka.Wire.SendAsync("quotes.fx", null, Quotes.Spot("GBPCHF", 1.11, 1));
        await Eventually.TrueAsync(
            async () => (await app.MetricsAsync()).Contains("{outcome=\"waiting\"} 2", StringComparison.Ordinal), () =>
                "a second attempt");
        await kafka.Wire.SendAsync([.. market[true]]);

        await kafka.Wire.WaitForAsync("status", "GBPCHF", status => status.Text("state") == "calibrated");
        Assert.Equal("waiting", waiting.Text("state"));
        Assert.Contains("vol", waiting.Text("reason"), StringComparison.Ordinal);
        Assert.Single(log.Lines, line => line.Contains(waiting.Text("reason")!, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_model_that_kafka_will_never_take_fails_its_pair_and_nothing_else()
    {
        await using var kafka = await TestKafka.StartAsync();
        var small =
            kafka.Settings.Kafka with { Producer = kafka.Settings.Kafka.Producer.Add("message.max.bytes", "80000") };
        await kafka.HostAsync(host =>
            host with
            {
                Roles = [Role.Ingest, Role.Calibrator],
                Settings = new() { Kafka = small },
                LogLevel = LogLevel.None
            });

        await kafka.Wire.SendMarketAsync(TestFiles.Sample("synthetic-paper.jsonl"));
        var status = await kafka.Wire.WaitForAsync("status", "EURUSD");
        await kafka.Wire.SendAsync(SmallMarket.Of("GBPCHF"));

        Assert.Equal("failed", status.Text("state"));
        Assert.Contains("too large", status.Text("reason"), StringComparison.Ordinal);
        Assert.Equal("GBPCHF", (await kafka.Wire.WaitForAsync("models")).Key);
    }

    [Fact]
    public async Task A_real_market_fed_from_its_file_is_calibrated_and_marked()
    {
        var market = TestFiles.External("markets/EURUSD-2025-02-10.jsonl");
        await using var kafka = await TestKafka.StartAsync();
        await kafka.HostAsync();

        Assert.Equal(ExitCode.Done, await kafka.Start("feed", [market]).ExitCodeAsync());
        await kafka.Wire.SendAsync("trades", "nt", """
            {"id":"nt","pair":"EURUSD","product":"noTouch","expiry":"2030-02-11","upper":1.3,
             "payoutCurrency":"EUR","notional":1000000}
            """);

        var model = await kafka.Wire.WaitForAsync("models", "EURUSD", model =>
            model.Json.GetProperty("provenance").GetProperty("quotes").GetArrayLength() == File.ReadLines(market)
                .Count());
        var mark = await kafka.Wire.WaitForAsync("marks", "nt", mark => mark.Text("modelId") == model.Text("modelId"));
        Assert.Equal(
            ("ok", 75), (model.Text("status"), model.Json.GetProperty("fit").GetProperty("quotes").GetArrayLength()));
        Assert.Equal("EUR", mark.Text("currency"));
        Assert.InRange(mark.Number("value"), 300_000, 800_000);
    }
}
