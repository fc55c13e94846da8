using System.Collections.Immutable;
using System.Diagnostics;
using Confluent.Kafka;
using LsvStream.Domain.Quotes;

namespace LsvStream.LoadTests;

/// <summary>Sends single quotes at a steady rate, as a market data gateway would.</summary>
internal sealed class Flood(ManyPairs market)
{
    public long Sent { get; private set; }

    /// <summary>Each pair's last quotes.</summary>
    public Dictionary<string, ImmutableArray<Quote>> Last { get; } = [];

    public void Run(string bootstrap, int rate, TimeSpan duration)
    {
        using var producer = new ProducerBuilder<string, byte[]>(
            new ProducerConfig
            {
                BootstrapServers = bootstrap,
                CompressionType = CompressionType.Lz4,
                EnableDeliveryReports = false,
            }).Build();
        var clock = Stopwatch.StartNew();
        for (var index = 0; Sent < rate * duration.TotalSeconds; index = (index + 1) % market.Names.Length)
        {
            while (Sent > rate * clock.Elapsed.TotalSeconds)
                Thread.Sleep(1);
            var pair = market.Names[index];
            foreach (var quote in Last[pair] = market.Tick(index))
                producer.Produce("lsv.quotes.fx", new() { Key = pair, Value = QuoteJson.Serialize(quote) });
            Sent += Last[pair].Length;
        }
        producer.Flush();
    }
}
