using System.Text;
using System.Text.Json;
using Confluent.Kafka;
using LsvStream.Domain.Settings;
using LsvStream.EmbeddedBroker;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.Host.Cli;
using LsvStream.Messaging;

namespace LsvStream.EndToEnd.Tests.Service;

/// <summary>The files in <c>tests/data/v1</c> were written or accepted by release 1.0. Never edit them.</summary>
public sealed class UpgradeTests
{
    private const string Tick = """{"type":"fxSpot","time":"2025-03-14T16:00:20Z","pair":"EURUSD","rate":1.08751}""";

    // The cuts, the day weights and the variance fitted to near quotes each move a mark a little.
    private const double ShareOfNotional = 0.02;

    private static readonly List<StoredRecord> Stored =
    [
        .. File.ReadLines(TestFiles.Data("v1/topics.jsonl"))
            .Select(line => JsonSerializer.Deserialize<StoredRecord>(line, JsonSerializerOptions.Web)!),
    ];

    [Fact]
    public async Task The_service_carries_on_from_the_topics_of_1_0_where_it_may_make_no_others()
    {
        await using var kafka = TestKafka.StartEmbedded(new BrokerSetup { AutoCreatesTopics = false });
        foreach (var topic in Topics.All.Where(topic => topic.IsOptional))
            kafka.Embedded!.Topics.Delete($"lsv.{topic.Suffix}");
        kafka.Embedded!.Faults.RefusesAdmin = true;
        await FillAsync(kafka.Bootstrap);

        await kafka.Serve(null, "pairs__EURUSD__maxExpiry=1Y").ReadyAsync();
        await kafka.Wire.SendAsync("quotes.fx", "EURUSD", Tick);

        var model = await kafka.Wire.WaitForAsync("models", "EURUSD", message => message.HasNumber("spot", 1.08751));
        var oldModel = Stored.Single(record => record.Topic == "lsv.models").Json;
        Assert.Equal(QuotesOf(oldModel), QuotesOf(model.Json));
        Assert.Equal(1, model.Number("schemaVersion"));
        foreach (var old in Stored.Where(record => record.Topic == "lsv.marks"))
        {
            var mark = await kafka.Wire.WaitForAsync("marks", old.Key, message => message.HasNumber("spot", 1.08751));
            var allowed = ShareOfNotional * Math.Abs(mark.Number("notional"));
            Assert.True(mark.Sequence > old.Json.GetProperty("sequence").GetInt64());
            Assert.Equal(old.Json.GetProperty("state").GetString(), mark.Text("state"));
            Assert.Equal(old.Json.GetProperty("value").GetDouble(), mark.Number("value"), allowed);
        }
        Assert.Empty(kafka.Wire.Messages("rejects"));
    }

    [Fact]
    public void Settings_of_1_0_mean_what_they_did()
    {
        var settings = SettingsJson.Parse(File.ReadAllBytes(TestFiles.Data("v1/settings.json"))).Value;

        Assert.Equal("fx.lsv", settings.Kafka.TopicPrefix);
        Assert.Equal("20000", settings.Kafka.Client["socket.timeout.ms"]);
        Assert.Equal(3, settings.Calibration.ToleranceBp);
        Assert.Equal(2, settings.Pairs.Count);
    }

    [Fact]
    public async Task A_model_of_1_0_is_priced_on_and_starts_a_warm_calibration()
    {
        var folder = Directory.CreateTempSubdirectory("lsv-test-");
        var path = Path.Combine(folder.FullName, "model.json");
        File.WriteAllText(path, Stored.Single(record => record.Topic == "lsv.models").Value);

        var marks = await RunAsync("price", path, TestFiles.Sample("eurusd-trades.csv"));
        var summary = await RunAsync(
            "calibrate", TestFiles.Sample("eurusd-grid.csv"), TestFiles.Sample("eurusd-rates.csv"),
            "--max-expiry", "1Y", "--spot", "1.088", "--warm-start", path);
        folder.Delete(recursive: true);

        // Release 1.0 marked it at 33,949, with a standard error of 7.
        Assert.Matches(@"call-1y .* 33,?9\d\d", marks);
        Assert.Contains("Started from the previous model", summary, StringComparison.Ordinal);
    }

    private static int QuotesOf(JsonElement model) =>
        model.GetProperty("provenance").GetProperty("quotes").GetArrayLength();

    private static async Task<string> RunAsync(params string[] arguments)
    {
        using var output = new StringWriter();
        var exitCode = await LsvProgram.RunAsync(arguments, output, output, TestContext.Current.CancellationToken);
        Assert.True(exitCode == ExitCode.Done, $"{output}");
        return $"{output}";
    }

    private static async Task FillAsync(string bootstrap)
    {
        var settings = new ProducerConfig { BootstrapServers = bootstrap, LingerMs = 0 };
        using var producer = new ProducerBuilder<string?, string>(settings).Build();
        foreach (var record in Stored)
        {
            var message = new Message<string?, string>
            {
                Key = record.Key,
                Value = record.Value,
                Timestamp = new(record.Timestamp, TimestampType.CreateTime),
                Headers = [.. record.Headers.Select(each => new Header(each.Key, Encoding.UTF8.GetBytes(each.Value)))],
            };
            await producer.ProduceAsync(new TopicPartition(record.Topic, record.Partition), message);
        }
    }

    private sealed record StoredRecord(
        string Topic, int Partition, long Timestamp, string? Key, Dictionary<string, string> Headers, string Value)
    {
        public JsonElement Json => JsonElement.Parse(Value);
    }
}
