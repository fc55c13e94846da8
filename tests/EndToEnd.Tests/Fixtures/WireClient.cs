using System.Collections.Concurrent;
using System.Text;
using Confluent.Kafka;
using LsvStream.Messaging.Client;

namespace LsvStream.EndToEnd.Tests.Fixtures;

/// <summary>A Kafka client that reads and writes by its own code. It adds the prefix to topics.</summary>
internal sealed class WireClient : IDisposable
{
    private readonly string bootstrap;
    private readonly string prefix;
    private readonly IProducer<string?, byte[]?> producer;
    private readonly TopicDescriber describer;
    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentBag<Thread> followers = [];
    private readonly ConcurrentDictionary<string, Lazy<ConcurrentQueue<WireMessage>>> logs = [];

    public WireClient(string bootstrap, string prefix = "lsv", CompressionType compression = CompressionType.None)
    {
        this.bootstrap = bootstrap;
        this.prefix = prefix;
        var settings = new ProducerConfig
        {
            BootstrapServers = bootstrap,
            AllowAutoCreateTopics = false,
            CompressionType = compression,
            LingerMs = 0,
            MessageMaxBytes = 100_000_000,
            ReconnectBackoffMaxMs = 500,
        };
        producer = new ProducerBuilder<string?, byte[]?>(settings).SetLogHandler((_, _) => { }).Build();
        describer = new(new DependentAdminClientBuilder(producer.Handle).Build);
    }

    /// <summary>Completes when the broker has acknowledged. A null value is a tombstone.</summary>
    public Task SendAsync(string topic, string? key, string? value, Headers? headers = null, int? partition = null) =>
        SendBytesAsync(topic, key, value is null ? null : Encoding.UTF8.GetBytes(value), headers, partition);

    public Task SendBytesAsync(
        string topic, string? key, byte[]? value, Headers? headers = null, int? partition = null) =>
        producer.ProduceAsync(
            new TopicPartition($"{prefix}.{topic}", partition ?? Partition.Any),
            new() { Key = key, Value = value, Headers = headers });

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
        return Eventually.FoundAsync(
            () => Messages(topic).FirstOrDefault(Matches), $"a message on {topic} with key {key ?? "any"}");
    }

    /// <summary>Calls back, on a thread of its own, with every message of the topic from its beginning.</summary>
    public void Follow(string topic, Action<WireMessage> onMessage)
    {
        var reader = new TopicFollower(bootstrap, $"{prefix}.{topic}", describer, onMessage);
        var follower = new Thread(() => reader.Run(stop.Token)) { IsBackground = true };
        followers.Add(follower);
        follower.Start();
    }

    public void Dispose()
    {
        stop.Cancel();
        foreach (var follower in followers)
            follower.Join();
        describer.Dispose();
        producer.Dispose();
        stop.Dispose();
    }
}
