using Confluent.Kafka.Admin;

namespace LsvStream.Messaging.Client;

/// <summary>How our topics should be set up.</summary>
internal static class TopicRules
{
    public const string CleanupPolicy = "cleanup.policy";

    // Only closed segments are compacted, and a restore reads all the rest, so segments are kept small and young.
    private static readonly Dictionary<string, string> Compacted = new()
    {
        [CleanupPolicy] = "compact",
        ["segment.bytes"] = "16777216",
        ["segment.ms"] = "600000",
        ["min.cleanable.dirty.ratio"] = "0.1",
    };

    public static TopicSpecification Specify(Topic topic, string name, int? pairPartitions, short? replicationFactor) => new()
    {
        Name = name,
        NumPartitions = IsSharedByPair(topic) ? pairPartitions ?? topic.Partitions : topic.Partitions,
        ReplicationFactor = replicationFactor ?? -1,
        Configs = topic.IsCompacted ? Compacted : new() { [CleanupPolicy] = "delete" },
    };

    /// <param name="topic">The topic.</param>
    /// <param name="partitions">How many it has; zero when it is missing.</param>
    /// <param name="policy">Its cleanup policy, if the broker tells.</param>
    /// <param name="wanted">The partition count asked for, of the pair-keyed topics.</param>
    public static string? ProblemOf(Topic topic, int partitions, string? policy, int? wanted) => policy switch
    {
        _ when partitions == 0 => "it does not exist",
        not (null or "compact") when topic.IsCompacted =>
            $"{CleanupPolicy} is {policy}, not compact, so a quiet key's last value will be lost",
        not (null or "delete") when !topic.IsCompacted =>
            $"{CleanupPolicy} is {policy}, not delete, so messages that share a key will be lost",
        _ when !IsSharedByPair(topic) => null,
        _ when wanted is not null && partitions != wanted => $"it has {partitions} partitions, not {wanted}",
        _ when wanted is null && partitions == 1 => "it has one partition, so one instance does all the work",
        _ => null,
    };

    private static bool IsSharedByPair(Topic topic) => topic == Topics.Markets || topic == Topics.Models;
}
