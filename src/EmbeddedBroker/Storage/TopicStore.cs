using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Confluent.Kafka;

namespace LsvStream.EmbeddedBroker.Storage;

/// <summary>The cluster's topics. Each change gives the error that Apache Kafka would, or none.</summary>
internal sealed partial class TopicStore(int brokers)
{
    // Bounds the memory that one request can ask for.
    private const int MaxPartitions = 10_000;

    private static readonly Error Done = new(ErrorCode.NoError);
    private static readonly Error Unknown = new(ErrorCode.UnknownTopicOrPart, "This server does not host this topic.");

    private readonly Lock gate = new();
    private volatile ImmutableDictionary<string, StoredTopic> topics = [];

    public IEnumerable<StoredTopic> All => topics.Values;

    public StoredTopic? Find(string name) => topics.GetValueOrDefault(name);

    public Error Create(
        string name, int partitions = 1, int replicas = 1, IReadOnlyDictionary<string, string>? settings = null,
        bool validatesOnly = false)
    {
        var given = settings?.ToImmutableDictionary() ?? [];
        lock (gate)
        {
            if (!LegalName().IsMatch(name))
                return new(ErrorCode.TopicException, "The topic's name is not legal.");
            if (topics.ContainsKey(name))
                return new(ErrorCode.TopicAlreadyExists, $"Topic '{name}' already exists.");
            if (partitions is < 1 or > MaxPartitions)
                return new(ErrorCode.InvalidPartitions, $"A topic has 1 to {MaxPartitions} partitions.");
            if (replicas < 1 || replicas > brokers)
                return new(ErrorCode.InvalidReplicationFactor, $"{brokers} broker(s) cannot hold {replicas} replicas.");
            if (TopicConfigs.Refusal(given) is { } refusal)
                return refusal;
            if (!validatesOnly)
                topics = topics.Add(name, new(name, Guid.NewGuid(), given, NewLogs(0, partitions, replicas)));
            return Done;
        }
    }

    public Error Delete(string name)
    {
        lock (gate)
        {
            var answer = topics.ContainsKey(name) ? Done : Unknown;
            topics = topics.Remove(name);
            return answer;
        }
    }

    public Error Grow(string name, int partitions, bool validatesOnly = false)
    {
        lock (gate)
        {
            if (Find(name) is not { Partitions: var logs } topic)
                return Unknown;
            if (partitions <= logs.Length || partitions > MaxPartitions)
                return new(ErrorCode.InvalidPartitions, $"The topic has {logs.Length} partitions, and can only grow.");
            var grown = logs.AddRange(NewLogs(logs.Length, partitions, logs[0].Replicas.Length));
            if (!validatesOnly)
                topics = topics.SetItem(name, topic with { Partitions = grown });
            return Done;
        }
    }

    /// <summary>Changes some settings. A null value gives one back its default.</summary>
    public Error Alter(string name, IEnumerable<KeyValuePair<string, string?>> changes, bool validatesOnly = false)
    {
        lock (gate)
        {
            if (Find(name) is not { } topic)
                return Unknown;
            var settings = topic.Settings;
            foreach (var (key, value) in changes)
                settings = value is null ? settings.Remove(key) : settings.SetItem(key, value);
            if (TopicConfigs.Refusal(settings) is { } refusal)
                return refusal;
            if (!validatesOnly)
                topics = topics.SetItem(name, topic with { Settings = settings });
            return Done;
        }
    }

    /// <summary>Does now what Kafka does in time. Tombstones go there after <c>delete.retention.ms</c>.</summary>
    public void Compact(string name, bool dropTombstones = false)
    {
        foreach (var log in topics[name].Partitions)
            log.Compact(sparedBytes: 0, dropTombstones);
    }

    public void MoveLeader(string name, int partition, int broker) =>
        Find(name)?.Partitions.ElementAtOrDefault(partition)?.MoveLeader(broker);

    /// <summary>Leaders and replicas go round the brokers in turn.</summary>
    private ImmutableArray<PartitionLog> NewLogs(int first, int end, int replicas) =>
    [
        .. from partition in Enumerable.Range(first, end - first)
           let holders = Enumerable.Range(partition, replicas).Select(place => 1 + place % brokers)
           select new PartitionLog([.. holders]),
    ];

    [GeneratedRegex(@"^[A-Za-z0-9._-]{1,249}\z")]
    private static partial Regex LegalName();
}
