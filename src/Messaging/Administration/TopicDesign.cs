using System.Collections.Immutable;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;

namespace LsvStream.Messaging.Administration;

/// <summary>What a command's flags ask of the topics. They win over the settings.</summary>
/// <param name="PairPartitions">The partitions of the topics by which instances share out pairs.</param>
/// <param name="Replicas">The replicas of every topic.</param>
internal sealed record TopicRequest(int? PairPartitions = null, int? Replicas = null)
{
    public static TopicRequest Default { get; } = new();
}

/// <summary>How one topic should be set up on one cluster.</summary>
internal sealed record TopicDesign
{
    public const string CleanupPolicy = "cleanup.policy";
    public const string MinInSync = "min.insync.replicas";
    public const string SegmentBytes = "segment.bytes";

    /// <summary>With three replicas, two of them in sync, one broker may fail and no write stops or is lost.</summary>
    public const int SafeReplicas = 3;
    public const int SafeInSync = 2;

    /// <summary>In <c>kafka.topics</c>, stands for every topic.</summary>
    private const string EveryTopic = "*";

    // Only closed segments are compacted, and a restore reads all the rest, so segments are kept small and young.
    private static readonly ImmutableDictionary<string, string> CompactionTuning = new Dictionary<string, string>
    {
        [SegmentBytes] = "16777216",
        ["segment.ms"] = "600000",
        ["min.cleanable.dirty.ratio"] = "0.1",
    }.ToImmutableDictionary();

    public required Topic Topic { get; init; }

    public required string Name { get; init; }

    /// <summary>The count that the user named, if any.</summary>
    public int? AskedPartitions { get; init; }

    public int Partitions => AskedPartitions ?? Topic.Partitions;

    /// <summary>Null leaves it to the broker.</summary>
    public int? Replicas { get; init; }

    /// <summary>The cleanup policy and the user's own settings, without which the topic is not made.</summary>
    public required ImmutableDictionary<string, string> Essentials { get; init; }

    /// <summary>What keeps a restore short. A managed service may refuse it.</summary>
    public required ImmutableDictionary<string, string> Tuning { get; init; }

    public ImmutableDictionary<string, string> Settings => Tuning.SetItems(Untuned(Replicas));

    /// <summary>Whether the topic's partitions are what instances share out.</summary>
    public bool IsSharedByPair => Topic == Topics.Markets || Topic == Topics.Models;

    /// <exception cref="FailureException">
    /// The settings name a topic that is not ours, or would lose its data.
    /// </exception>
    public static TopicDesign For(Topic topic, KafkaSettings kafka, TopicRequest request, int brokers)
    {
        CheckNames(kafka);
        var common = kafka.Topics.GetValueOrDefault(EveryTopic) ?? new();
        var own = kafka.Topics.GetValueOrDefault(topic.Suffix) ?? new();
        var policy = topic.IsCompacted ? "compact" : "delete";
        var essentials = common.Config.SetItems(own.Config);
        if (essentials.GetValueOrDefault(CleanupPolicy, policy) != policy)
            throw Refusal($"kafka.topics cannot change {CleanupPolicy} of {topic.Suffix}, which must be {policy}.");
        var design = new TopicDesign
        {
            Topic = topic,
            Name = $"{kafka.TopicPrefix}.{topic.Suffix}",
            AskedPartitions = own.Partitions ?? common.Partitions,
            Replicas = request.Replicas ?? own.ReplicationFactor ?? common.ReplicationFactor
                ?? (brokers >= SafeReplicas ? SafeReplicas : null),
            Essentials = essentials.SetItem(CleanupPolicy, policy),
            Tuning = topic.IsCompacted && kafka.TuneTopics ? CompactionTuning.RemoveRange(essentials.Keys) : [],
        };
        return design.IsSharedByPair && request.PairPartitions is { } asked
            ? design with { AskedPartitions = asked }
            : design;
    }

    /// <summary>The essentials, and the least replicas in sync for a topic that has this many.</summary>
    public ImmutableDictionary<string, string> Untuned(int? replicas) =>
        replicas >= SafeReplicas && !Essentials.ContainsKey(MinInSync)
            ? Essentials.Add(MinInSync, $"{SafeInSync}")
            : Essentials;

    private static void CheckNames(KafkaSettings kafka)
    {
        List<string> known = [EveryTopic, .. Topics.All.Select(topic => topic.Suffix)];
        if (kafka.Topics.Keys.FirstOrDefault(name => !known.Contains(name)) is { } unknown)
            throw Refusal($"kafka.topics has {UserText.Quote(unknown)}, which is none of {string.Join(", ", known)}.");
    }

    private static FailureException Refusal(string message) => new(Failure.BadInput(message));
}
