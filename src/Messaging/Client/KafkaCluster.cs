using System.Collections.Concurrent;
using Confluent.Kafka;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Messaging.Running;
using Microsoft.Extensions.Logging;

namespace LsvStream.Messaging.Client;

/// <summary>A process's connection to Kafka: its one producer, what is known of the cluster, and the way to make consumers.</summary>
internal sealed partial class KafkaCluster : IDisposable
{
    private const int MaxKeyBytes = 1024;

    private readonly ClientProperties properties;
    private readonly ConcurrentDictionary<string, int> partitionCounts = [];
    private readonly TaskCompletionSource connected = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <param name="bootstrap">The brokers, as HOST:PORT with commas between.</param>
    /// <param name="settings">The client settings.</param>
    /// <param name="logger">Takes the client's own log.</param>
    /// <param name="keepsOrder">Whether retries must keep the order of the messages written.</param>
    public KafkaCluster(string bootstrap, KafkaSettings settings, ILogger<KafkaCluster> logger, bool keepsOrder = false)
    {
        (Bootstrap, Settings, Logger) = (bootstrap, settings, logger);
        properties = new(bootstrap, settings, Environment.GetEnvironmentVariables());
        Producer = Checked(new ProducerBuilder<string?, byte[]?>(properties.ForProducer(keepsOrder))
            .SetLogHandler((_, message) => Log(message))
            .SetErrorHandler((_, error) => Note(error))
            .Build);
        Admin = new DependentAdminClientBuilder(Producer.Handle).Build();
    }

    public string Bootstrap { get; }

    public KafkaSettings Settings { get; }

    public ILogger Logger { get; }

    public IProducer<string?, byte[]?> Producer { get; }

    public IAdminClient Admin { get; }

    /// <summary>Completes once the cluster has answered and has every topic that is not optional.</summary>
    public Task Connected => connected.Task;

    /// <summary>Whether the cluster answered when it was last asked.</summary>
    public bool IsReachable { get; set; }

    /// <summary>Whether the cluster is librdkafka's mock, which has no admin API.</summary>
    public bool IsEmbedded { get; set; }

    /// <summary>The client's last complaint, such as a refused connection or password.</summary>
    public string? LastError { get; private set; }

    public TimeSpan SessionTimeout => properties.SessionTimeout(IsEmbedded);

    public string NameOf(Topic topic) => $"{Settings.TopicPrefix}.{topic.Suffix}";

    /// <summary>Zero until the topic has been seen.</summary>
    public int PartitionCount(Topic topic) => partitionCounts.GetValueOrDefault(topic.Suffix);

    /// <summary>Whether the topic has been seen. Ask before writing to an optional one.</summary>
    public bool Has(Topic topic) => PartitionCount(topic) > 0;

    public IEnumerable<TopicPartition> PartitionsOf(Topic topic) =>
        Enumerable.Range(0, PartitionCount(topic)).Select(partition => new TopicPartition(NameOf(topic), partition));

    public void SetPartitionCount(Topic topic, int count)
    {
        partitionCounts[topic.Suffix] = count;
        if (Topics.All.All(known => known.IsOptional || Has(known)))
            connected.TrySetResult();
    }

    /// <param name="role">Names the consumer group, after the topic prefix.</param>
    /// <param name="configure">Adds rebalance handlers.</param>
    public IConsumer<Payload, Payload> NewConsumer(string role, Action<ConsumerBuilder<Payload, Payload>>? configure = null)
    {
        var builder = new ConsumerBuilder<Payload, Payload>(properties.ForConsumer($"{Settings.TopicPrefix}.{role}", IsEmbedded))
            .SetKeyDeserializer(new Payload.Reader(MaxKeyBytes))
            .SetValueDeserializer(new Payload.Reader(TopicRecord.MaxBytes))
            .SetLogHandler((_, message) => Log(message))
            .SetErrorHandler((_, error) => Note(error));
        configure?.Invoke(builder);
        return Checked(builder.Build);
    }

    public void Dispose()
    {
        // Closing joins librdkafka's threads, and one of them may be stuck resolving a name.
        var closing = Threads.Run("kafka close", () =>
        {
            Admin.Dispose();
            Producer.Dispose();
        });
        closing.Wait(TimeSpan.FromSeconds(1));
    }

    private static TClient Checked<TClient>(Func<TClient> build)
    {
        try
        {
            return build();
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            throw new FailureException(Failure.BadInput($"The Kafka client refused its settings: {error.Message}"));
        }
    }

    private void Note(Error error)
    {
        if (error.Code != ErrorCode.Local_AllBrokersDown)
            LastError = error.Reason;
    }

    // Every client repeats each failed connection, so those are left to the one line that BrokerWatch writes.
    private void Log(LogMessage message)
    {
        var isNews = message.Level <= SyslogLevel.Warning && message.Facility is not ("FAIL" or "ERROR");
        LogClient(Logger, isNews ? LogLevel.Warning : LogLevel.Debug, message.Facility, message.Message);
    }

    [LoggerMessage(Message = "Kafka client: {Facility} {Text}")]
    private static partial void LogClient(ILogger logger, LogLevel level, string facility, string text);
}
