using System.Collections.Immutable;
using System.Globalization;
using Confluent.Kafka;

namespace LsvStream.EmbeddedBroker.Storage;

/// <summary>The settings that a topic can have, with Apache Kafka's defaults and refusals.</summary>
internal static class TopicConfigs
{
    public const string CleanupPolicy = "cleanup.policy";
    public const string MinInSyncReplicas = "min.insync.replicas";
    public const string MaxMessageBytes = "max.message.bytes";

    private const string SegmentBytes = "segment.bytes";
    private const long MinSegmentBytes = 1 << 20;

    public static ImmutableSortedDictionary<string, string> Defaults { get; } = new Dictionary<string, string>
    {
        [CleanupPolicy] = "delete",
        ["compression.type"] = "producer",
        ["delete.retention.ms"] = "86400000",
        ["max.compaction.lag.ms"] = "9223372036854775807",
        // 2.5 MiB, where Kafka has 1 MB, so that a file's largest message reaches the service's own refusal.
        [MaxMessageBytes] = "2621440",
        ["message.timestamp.type"] = "CreateTime",
        ["min.cleanable.dirty.ratio"] = "0.5",
        ["min.compaction.lag.ms"] = "0",
        [MinInSyncReplicas] = "1",
        ["retention.bytes"] = "-1",
        ["retention.ms"] = "604800000",
        [SegmentBytes] = "1073741824",
        ["segment.ms"] = "604800000",
        ["unclean.leader.election.enable"] = "false",
    }.ToImmutableSortedDictionary(StringComparer.Ordinal);

    /// <summary>Why Kafka would refuse these settings; null if it would take them.</summary>
    public static Error? Refusal(IEnumerable<KeyValuePair<string, string>> settings) =>
        settings.Select(setting => Problem(setting.Key, setting.Value)).OfType<string>().FirstOrDefault() is { } problem
            ? new(ErrorCode.InvalidConfig, problem)
            : null;

    private static string? Problem(string name, string value)
    {
        if (!Defaults.TryGetValue(name, out var usual))
            return $"Unknown topic config name: {name}";
        var isValid = name switch
        {
            CleanupPolicy => value.Split(',').All(policy => policy.Trim() is "compact" or "delete"),
            SegmentBytes => Whole(value) >= MinSegmentBytes,
            _ => Whole(usual) is null || Whole(value) is not null,
        };
        return isValid ? null : $"Invalid value {value} for configuration {name}";
    }

    private static long? Whole(string text) =>
        long.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;
}
