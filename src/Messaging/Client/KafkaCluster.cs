using Confluent.Kafka;
using LsvStream.Domain.Settings;
using LsvStream.Messaging.Health;
using Microsoft.Extensions.Logging;

namespace LsvStream.Messaging.Client;

/// <summary>A process's connection to Kafka: its producer, what is known of the cluster, and its consumers.</summary>
internal sealed class KafkaCluster : IDisposable
{
    private readonly Lock gate = new();
    private readonly ClientProperties properties;
    private readonly CancellationTokenSource closing = new();
    private readonly TaskCompletionSource connected = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile ProducerConnection connection;

    /// <param name="bootstrap">The brokers, as HOST:PORT with commas between.</param>
    /// <param name="settings">The client settings.</param>
    /// <param name="logger">Takes the client's own log.</param>
    /// <param name="keepsOrder">Whether retries must keep the order of the messages written.</param>
    public KafkaCluster(string bootstrap, KafkaSettings settings, ILogger<KafkaCluster> logger, bool keepsOrder = false)
    {
        Bootstrap = bootstrap;
        Settings = settings;
        Logger = logger;
        KeepsOrder = keepsOrder;
        properties = new(bootstrap, settings, Environment.GetEnvironmentVariables());
        Clients = new(settings.OauthTokenFile is { } path ? new(path, TimeProvider.System) : null, logger);
        connection = new(Clients.NewProducer(properties.ForProducer(keepsOrder)));
        // A client's picture of a topic's partitions and leaders can outlive the topic.
        Layout.Reshaped += () => Renew(connection);
    }

    public string Bootstrap { get; }

    public KafkaSettings Settings { get; }

    public ILogger Logger { get; }

    public bool KeepsOrder { get; }

    public KafkaClients Clients { get; }

    public TopicLayout Layout { get; } = new();

    public TopicTraffic Traffic { get; } = new();

    /// <summary>The current one. Ask for it, or for its parts, at each use.</summary>
    public ProducerConnection Connection => connection;

    public IProducer<string?, byte[]?> Producer => connection.Producer;

    public IAdminClient Admin => connection.Admin;

    /// <summary>Completes once the cluster has answered and has every topic that is not optional.</summary>
    public Task Connected => connected.Task;

    /// <summary>Whether the cluster answered when it was last asked, and had those topics.</summary>
    public bool IsReachable { get; private set; }

    /// <summary>Whether the cluster is the embedded broker, which allows a short session.</summary>
    public bool IsEmbedded { get; set; }

    /// <summary>The client's last complaint, such as a refused connection or password.</summary>
    public string? LastError => Clients.LastError;

    public TimeSpan SessionTimeout => properties.SessionTimeout(IsEmbedded);

    public string NameOf(Topic topic) => $"{Settings.TopicPrefix}.{topic.Suffix}";

    /// <summary>The full name of a consumer group.</summary>
    public string NameOfGroup(string group) => $"{Settings.TopicPrefix}.{group}";

    /// <summary>Zero until the topic has been seen.</summary>
    public int PartitionCount(Topic topic) => Layout.Of(topic).Partitions;

    /// <summary>Whether the cluster has the topic. Ask before writing to an optional one.</summary>
    public bool Has(Topic topic) => Layout.Of(topic).Exists;

    public IEnumerable<TopicPartition> PartitionsOf(Topic topic) =>
        Enumerable.Range(0, PartitionCount(topic)).Select(partition => new TopicPartition(NameOf(topic), partition));

    public void SetPartitionCount(Topic topic, int count) => Layout.NotePartitions(topic, count);

    public void SetReachable(bool isReachable)
    {
        IsReachable = isReachable;
        if (isReachable)
            connected.TrySetResult();
    }

    /// <summary>A consumer that does not join the group, though it can ask for its offsets.</summary>
    public IConsumer<Payload, Payload> NewReader(ConsumerHooks hooks, string group = "reader") =>
        Clients.NewConsumer(properties.ForConsumer(NameOfGroup(group), IsEmbedded), hooks);

    /// <summary>A consumer that joins the group.</summary>
    public IConsumer<Payload, Payload> NewMember(string group, ConsumerHooks hooks) =>
        Clients.NewConsumer(properties.ForMember(NameOfGroup(group), IsEmbedded), hooks);

    /// <summary>Puts a new producer in the place of <paramref name="spent"/>, unless that has been done.</summary>
    public void Renew(ProducerConnection spent)
    {
        lock (gate)
        {
            if (connection != spent || closing.IsCancellationRequested)
                return;
            connection = new(Clients.NewProducer(properties.ForProducer(KeepsOrder)));
            _ = spent.RetireAsync(closing.Token);
        }
    }

    public void Dispose()
    {
        lock (gate)
            closing.Cancel();
        connection.Dispose();
    }
}
