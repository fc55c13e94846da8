using System.Text;
using Confluent.Kafka;
using LsvStream.EndToEnd.Tests.Faults;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.EndToEnd.Tests.Service;

namespace LsvStream.EndToEnd.Tests.Platform;

public sealed class TelemetryTests
{
    private const string Trace = "4bf92f3577b34da6a3ce929d0e0e4736";
    private const string FeedSpan = "00f067aa0ba902b7";

    // In a span's protobuf: the tag of the parent's id, and its length.
    private const string ParentField = "\x22\x08";

    [Fact]
    public async Task A_service_warms_up_before_it_takes_pairs_and_sends_a_chain_of_spans_and_its_client_s_statistics()
    {
        await using var kafka = await TestKafka.StartAsync();
        await using var collector = await StubServer.StartAsync();
        var service = kafka.Start("run", ["--urls", "http://127.0.0.1:0"], new()
        {
            ["LSV__service__warmUp"] = "true",
            ["LSV_KAFKA_CLIENT_STATISTICS_INTERVAL_MS"] = "1000",
            ["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Url,
            ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
            ["OTEL_BSP_SCHEDULE_DELAY"] = "100",
        });
        await kafka.Wire.MarkOneTradeAsync("t");
        Assert.Contains("Warmed up", service.Log.Split("holding")[0], StringComparison.Ordinal);

        var headers = new Headers { { "traceparent", Encoding.ASCII.GetBytes($"00-{Trace}-{FeedSpan}-01") } };
        await kafka.Wire.SendAsync("quotes.fx", null, Quotes.Spot("EURUSD", 1.101, 1), headers);

        var parent = FeedSpan;
        foreach (var topic in new[] { "markets", "models", "marks" })
        {
            var message = await kafka.Wire.WaitForAsync(topic, test: message =>
                message.Header("traceparent")?.Contains(Trace, StringComparison.Ordinal) == true);
            var span = message.Header("traceparent")!.Split('-')[2];
            var link = $"{BytesOf(span)}{ParentField}{BytesOf(parent)}";
            await Eventually.TrueAsync(
                () => collector.Requests.Any(body => body.Contains(link, StringComparison.Ordinal)), $"{topic}' span");
            parent = span;
        }
        var modelBytes = (await kafka.Wire.WaitForAsync("models")).Bytes!.Length;
        await service.MetricAsync(
            "lsv_kafka_received_bytes_total{client=\"read.models\"}", bytes => bytes > modelBytes / 4);
        await service.MetricAsync("lsv_quote_to_mark_seconds_count", count => count > 0);
    }

    private static string BytesOf(string hex) => Encoding.Latin1.GetString(Convert.FromHexString(hex));
}
