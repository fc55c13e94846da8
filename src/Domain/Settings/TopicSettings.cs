using System.Collections.Immutable;
using System.ComponentModel.DataAnnotations;

namespace LsvStream.Domain.Settings;

/// <summary>How a topic is made, where the defaults will not do.</summary>
internal sealed record TopicSettings
{
    public const int MaxPartitions = 1024;
    public const int MaxReplicas = 16;

    [Range(1, MaxPartitions)]
    public int? Partitions { get; init; }

    [Range(1, MaxReplicas)]
    public int? ReplicationFactor { get; init; }

    /// <summary>Kafka's own settings of a topic, such as <c>retention.ms</c>.</summary>
    public ImmutableDictionary<string, string> Config { get; init; } = [];
}
