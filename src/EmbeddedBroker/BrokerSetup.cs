using LsvStream.Domain.Settings;
using LsvStream.Messaging.Administration;

namespace LsvStream.EmbeddedBroker;

/// <summary>How the embedded cluster is configured.</summary>
internal sealed record BrokerSetup
{
    /// <summary>The first broker's port; zero takes any that is free.</summary>
    public int Port { get; init; }

    public int Brokers { get; init; } = 1;

    /// <summary>Starts with the service's topics, as <c>lsv topics</c> makes them for these settings.</summary>
    public KafkaSettings? TopicsOf { get; init; }

    /// <summary>Kafka's <c>auto.create.topics.enable</c>, which is on by default there too.</summary>
    public bool AutoCreatesTopics { get; init; } = true;

    /// <summary>With another id, the service takes the cluster for Apache Kafka and uses its longer session.</summary>
    public string ClusterId { get; init; } = $"{TopicAdmin.EmbeddedClusterPrefix}-lsv";

    /// <summary>The session under <c>group.protocol=consumer</c>, where the broker sets it. Kafka's is 45 s.</summary>
    public TimeSpan ConsumerSession { get; init; } = TimeSpan.FromSeconds(6);
}
