using System.Collections.Concurrent;
using System.Text;
using Confluent.Kafka;

namespace LsvStream.EndToEnd.Tests.Fixtures;

/// <summary>A Kafka client that shares no code or setting with the service. Topics are named without their prefix.</summary>
internal sealed class WireClient(string bootstrap, string prefix = "lsv", CompressionType compression = CompressionType.None) : IDisposable
{
    private readonly IProducer<string?, byte[]?> producer = new ProducerBuilder<string?, byte[]?>(new ProducerConfig
    {
        BootstrapServers = bootstrap,
        CompressionType = compression,
        LingerMs = 0,
        MessageMaxBytes = 100_000_000,
        ReconnectBackoffMaxMs = 500,
    }).SetLogHandler((_, _) => { }).Build();

    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentBag<Thread> followers = [];
    private readonly ConcurrentDictionary<string, Lazy<ConcurrentQueue<WireMessage>>> logs = [];

    /// <summary>Completes when the broker has acknowledged. A null value is a tombstone.</summary>
    public Task SendAsync(string topic, string? key, string? value, Headers? headers = null, int? partition = null) =>
        SendBytesAsync(topic, key, value is null ? null : Encoding.UTF8.GetBytes(value), headers, partition);

    public Task SendBytesAsync(string topic, string? key, byte[]? value, Headers? headers = null, int? partition = null) =>
        producer.ProduceAsync(
            new TopicPartition($"{prefix}.{topic}", partition ?? Partition.Any), new() { Key = key, Value = value, Headers = headers });

    /// <summary>Sends a JSON Lines file of quotes as one message, so that it takes effect together.</summary>
    public Task SendMarketAsync(string path, Func<string, string>? edit = null) =>
        SendAsync("quotes.fx", null, (edit ?? (text => text))($"[{string.Join(',', File.ReadLines(path))}]"));

    /// <summary>Every message of the topic read so far, in the order that it was read.</summary>
    public IReadOnlyCollection<WireMessage> Messages(string topic) => logs.GetOrAdd(topic, _ => new(() =>
    {
        ConcurrentQueue<WireMessage> log = [];
        Follow(topic, log.Enqueue);
        return log;
    })).Value;

    /// <summary>The topic's first message, from its beginning, that has the key and passes the test.</summary>
    public Task<WireMessage> WaitForAsync(string topic, string? key = null, Func<WireMessage, bool>? test = null)
    {
        bool Matches(WireMessage message) =>
            (key is null || message.Key == key) && (test?.Invoke(message) ?? message.Bytes is not null);
        return Eventually.FoundAsync(() => Messages(topic).FirstOrDefault(Matches), $"a message on {topic} with key {key ?? "any"}");
    }

    /// <summary>Calls back, on a thread of its own, with every message of the topic from its beginning.</summary>
    public void Follow(string topic, Action<WireMessage> onMessage)
    {
        var follower = new Thread(() => Read($"{prefix}.{topic}", onMessage)) { IsBackground = true };
        followers.Add(follower);
        follower.Start();
    }

    public void Dispose()
    {
        stop.Cancel();
        foreach (var follower in followers)
            follower.Join();
        producer.Dispose();
        stop.Dispose();
    }

    private void Read(string topic, Action<WireMessage> onMessage)
    {
        var settings = new ConsumerConfig
        {
            BootstrapServers = bootstrap,
            GroupId = "wire",
            EnableAutoCommit = false,
            AutoOffsetReset = AutoOffsetReset.Earliest,
            ReconnectBackoffMaxMs = 500,
        };
        using var consumer = new ConsumerBuilder<string?, byte[]?>(settings).SetLogHandler((_, _) => { }).Build();
        using var admin = new DependentAdminClientBuilder(consumer.Handle).Build();
        var isAssigned = false;
        while (!stop.IsCancellationRequested)
        {
            try
            {
                if (!isAssigned
                    && admin.GetMetadata(topic, TimeSpan.FromSeconds(2)).Topics[0].Partitions is { Count: > 0 } partitions)
                {
                    consumer.Assign(
                        partitions.Select(partition => new TopicPartitionOffset(topic, partition.PartitionId, Offset.Beginning)));
                    isAssigned = true;
                }
                if (consumer.Consume(100) is { } result)
                    onMessage(new(result));
            }
            catch (KafkaException)
            {
                // The test has taken the broker down.
                stop.Token.WaitHandle.WaitOne(100);
            }
        }
    }
}
