using Confluent.Kafka;
using Confluent.Kafka.Admin;
using LsvStream.Domain.Primitives;

namespace LsvStream.Messaging.Client;

/// <summary>What a check found of one topic. <paramref name="Partitions"/> is zero when it is missing.</summary>
internal sealed record TopicReport(string Name, int Partitions, string? CleanupPolicy, string? Problem);

/// <summary>Finds, creates and checks our topics.</summary>
internal sealed class TopicAdmin(KafkaCluster cluster)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    private bool hasAdminApi;

    /// <summary>Asks the cluster what it is. Throws <see cref="FailureException"/> when it does not answer.</summary>
    public async Task ReachAsync(TimeSpan? wait = null)
    {
        try
        {
            await Task.Run(() => cluster.Admin.GetMetadata(wait ?? Timeout));
        }
        catch (KafkaException error)
        {
            var (address, cause) = (UserText.Quote(cluster.Bootstrap, 200), cluster.LastError ?? error.Message);
            throw new FailureException(Failure.BadInput($"Cannot reach a Kafka broker at {address}: {cause}"));
        }
        try
        {
            var description = await cluster.Admin.DescribeClusterAsync(new() { RequestTimeout = Timeout });
            cluster.IsEmbedded = description.ClusterId?.StartsWith("mockCluster", StringComparison.Ordinal) ?? false;
            hasAdminApi = !cluster.IsEmbedded;
        }
        catch (KafkaException)
        {
            // Reading and writing need no controller.
            hasAdminApi = false;
        }
    }

    /// <summary>A cheap question about one topic, which also learns of added partitions. False if the topic has gone.</summary>
    public async Task<bool> RefreshAsync(Topic topic) =>
        Note(topic, (await Task.Run(() => cluster.Admin.GetMetadata(cluster.NameOf(topic), Timeout))).Topics);

    /// <summary>
    /// Learns each topic's partition count, and creates missing topics if the settings allow. Gives what is still missing.
    /// </summary>
    /// <param name="pairPartitions">Replaces the partition count of the pair-keyed topics.</param>
    /// <param name="replicationFactor">Null leaves it to the broker.</param>
    public async Task<string?> EnsureAsync(int? pairPartitions = null, short? replicationFactor = null)
    {
        var missing = await FindMissingAsync();
        if (missing.Count > 0 && cluster.Settings.CreateTopics)
        {
            await CreateAsync(missing, pairPartitions, replicationFactor);
            // Brokers learn of a new topic a moment after the controller has made it.
            for (var attempt = 0; (missing = await FindMissingAsync()).Count > 0 && attempt < 25; attempt++)
                await Task.Delay(200);
        }
        missing.RemoveAll(topic => topic.IsOptional);
        return missing.Count == 0
            ? null
            : $"Kafka has no topic {string.Join(", ", missing.Select(cluster.NameOf))}: run `lsv topics`";
    }

    /// <summary>Asks about all topics at once, because asking about a missing one by name may create it with the wrong settings.</summary>
    private async Task<List<Topic>> FindMissingAsync()
    {
        var found = (await Task.Run(() => cluster.Admin.GetMetadata(Timeout))).Topics;
        return [.. Topics.All.OrderByDescending(topic => topic.IsOptional).Where(topic => !Note(topic, found))];
    }

    private bool Note(Topic topic, List<TopicMetadata> found)
    {
        var count = found.Find(metadata => metadata.Topic == cluster.NameOf(topic))?.Partitions.Count ?? 0;
        if (count > 0)
            cluster.SetPartitionCount(topic, count);
        return count > 0;
    }

    /// <summary>A topic that another process has just made is no error.</summary>
    private async Task CreateAsync(List<Topic> topics, int? pairPartitions, short? replicationFactor)
    {
        if (!hasAdminApi)
        {
            // A mock cluster has no CreateTopics, but makes any topic that a producer asks about.
            foreach (var topic in topics)
                cluster.Admin.GetMetadata(cluster.NameOf(topic), Timeout);
            return;
        }
        try
        {
            var specifications = topics.Select(topic =>
                TopicRules.Specify(topic, cluster.NameOf(topic), pairPartitions, replicationFactor));
            await cluster.Admin.CreateTopicsAsync(specifications,
                new() { RequestTimeout = 6 * Timeout, OperationTimeout = 4 * Timeout });
        }
        catch (CreateTopicsException partly)
        {
            if (partly.Results.Find(result => result.Error.Code is not (ErrorCode.NoError or ErrorCode.TopicAlreadyExists)) is { } failed)
                throw new FailureException(Failure.BadInput($"Cannot create topic {failed.Topic}: {failed.Error.Reason}"));
        }
    }

    /// <summary>Reports on every topic. Call <see cref="EnsureAsync"/> first.</summary>
    public async Task<List<TopicReport>> CheckAsync(int? pairPartitions = null)
    {
        List<TopicReport> reports = [];
        foreach (var topic in Topics.All)
        {
            var (name, partitions) = (cluster.NameOf(topic), cluster.PartitionCount(topic));
            var policy = partitions == 0 || !hasAdminApi ? null : await CleanupPolicyAsync(name);
            reports.Add(new(name, partitions, policy, TopicRules.ProblemOf(topic, partitions, policy, pairPartitions)));
        }
        return reports;
    }

    private async Task<string?> CleanupPolicyAsync(string name)
    {
        var results = await cluster.Admin.DescribeConfigsAsync(
            [new ConfigResource { Type = ResourceType.Topic, Name = name }], new() { RequestTimeout = Timeout });
        return results[0].Entries.GetValueOrDefault(TopicRules.CleanupPolicy)?.Value;
    }
}
