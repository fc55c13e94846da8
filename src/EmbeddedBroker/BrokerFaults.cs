using System.Collections.Concurrent;
using System.Collections.Immutable;
using Confluent.Kafka;

namespace LsvStream.EmbeddedBroker;

/// <summary>What a client may do to a topic, as Kafka's ACLs divide it.</summary>
[Flags]
internal enum TopicRights
{
    None = 0,
    Read = 1,
    Write = 2,
    Describe = 4,

    /// <summary>To make the topic, grow it or delete it.</summary>
    Create = 8,

    /// <summary>To read or alter its settings.</summary>
    Configure = 16,
    All = Read | Write | Describe | Create | Configure,
}

/// <summary>The refusals and failures that a test asks of the broker.</summary>
internal sealed class BrokerFaults
{
    private readonly ConcurrentDictionary<ApiKey, ConcurrentQueue<ErrorCode>> failures = [];
    private readonly ConcurrentDictionary<string, TopicRights> denied = [];

    /// <summary>Whether every call to create, grow, delete or configure a topic is refused.</summary>
    public bool RefusesAdmin { get; set; }

    /// <summary>Topic settings that may not be given, as on a managed service.</summary>
    public ImmutableHashSet<string> RefusedSettings { get; set; } = [];

    /// <summary>Fails the next requests of a kind, one with each code.</summary>
    /// <remarks>For writes, fetches, offset listings and commits, and heartbeats.</remarks>
    public void FailNext(ApiKey api, params IEnumerable<ErrorCode> codes)
    {
        var queue = failures.GetOrAdd(api, _ => []);
        foreach (var code in codes)
            queue.Enqueue(code);
    }

    public void Deny(string topic, TopicRights rights) => denied[topic] = rights;

    public void Allow(string topic) => denied.TryRemove(topic, out _);

    public bool Denies(string topic, TopicRights right) =>
        denied.GetValueOrDefault(topic).HasFlag(right)
        || (RefusesAdmin && right is TopicRights.Create or TopicRights.Configure);

    /// <summary>The error that this request is to fail with, if any.</summary>
    public ErrorCode? Take(ApiKey api) =>
        failures.TryGetValue(api, out var queue) && queue.TryDequeue(out var code) ? code : null;
}
