using Confluent.Kafka;
using LsvStream.EndToEnd.Tests.Fixtures;
using Microsoft.AspNetCore.Builder;

namespace LsvStream.EndToEnd.Tests.Service;

/// <summary>Small messages and questions that the service's tests share.</summary>
internal static class Quotes
{
    /// <summary>
    /// A spot on the day of the sample markets, <paramref name="second"/> seconds after their quotes.
    /// </summary>
    public static string Spot(string pair, double rate, int second = 0) =>
        $$"""{"type":"fxSpot","time":"{{SmallMarket.Time.AddSeconds(second):O}}","pair":"{{pair}}","rate":{{rate}}}""";

    /// <summary>One message of spots, a second apart. A gap stands from its third tick.</summary>
    public static string Ticks(string pair, int fromSecond, params double[] rates) =>
        $"[{string.Join(',', rates.Select((rate, index) => Spot(pair, rate, fromSecond + index)))}]";

    public static double SpotOf(WireMessage market) => market.Json.GetProperty("quotes").EnumerateArray()
        .Single(quote => quote.GetProperty("type").ValueEquals("fxSpot")).GetProperty("rate").GetDouble();

    /// <summary>Waits until Ingest's group has committed that many messages of the topic.</summary>
    public static async Task CommittedAsync(TestKafka kafka, string topic, long count, int partitions = 4)
    {
        var prefix = kafka.Settings.Kafka.TopicPrefix;
        using var consumer = new ConsumerBuilder<Ignore, Ignore>(
            new ConsumerConfig { BootstrapServers = kafka.Bootstrap, GroupId = $"{prefix}.ingest" }).Build();
        var all = Enumerable.Range(0, partitions)
            .Select(partition => new TopicPartition($"{prefix}.{topic}", partition));
        await Eventually.TrueAsync(
            () => consumer.Committed(all, TimeSpan.FromSeconds(30)).Sum(at => Math.Max(0, at.Offset)) >= count,
            "the commit");
    }

    public static async Task<string> MetricsAsync(this WebApplication app)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        return await http.GetStringAsync(new Uri($"{app.Urls.First()}/metrics"));
    }
}
