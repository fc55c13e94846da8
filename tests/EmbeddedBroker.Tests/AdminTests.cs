using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace LsvStream.EmbeddedBroker.Tests;

/// <summary>The expected answers are those that Apache Kafka 4.4.0 gave to the same client.</summary>
public sealed class AdminTests
{
    private const string Name = "desk";

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Asking_for_a_topic_by_name_makes_it_only_with_auto_creation(bool autoCreates)
    {
        using var broker = new LoopbackBroker(new BrokerSetup { AutoCreatesTopics = autoCreates });
        using var producer = broker.Producer();
        using var admin = new DependentAdminClientBuilder(producer.Handle).Build();
        var missing = await Assert.ThrowsAsync<DescribeTopicsException>(() => DescribeAsync(admin));
        Assert.Equal(ErrorCode.UnknownTopicOrPart, missing.Results.TopicDescriptions[0].Error.Code);
        Assert.Empty(broker.Topics.All);

        admin.GetMetadata(Name, Clients.Patience);

        Assert.Equal(autoCreates, broker.Topics.Find(Name) is { IsCompacted: false, Partitions.Length: 1 });
    }

    [Theory]
    [InlineData("lsv.marks", 1, "retention.ms", "1", ErrorCode.TopicAlreadyExists)]
    [InlineData(Name, 2, "retention.ms", "1", ErrorCode.InvalidReplicationFactor)]
    [InlineData(Name, 1, "retention.days", "1", ErrorCode.InvalidConfig)]
    [InlineData(Name, 1, "segment.bytes", "1000", ErrorCode.InvalidConfig)]
    public async Task A_topic_that_cannot_be_is_refused(
        string name, short replicas, string setting, string value, ErrorCode expected)
    {
        using var broker = new LoopbackBroker(new());
        using var admin = broker.Admin();
        var topic = new TopicSpecification
        {
            Name = name,
            ReplicationFactor = replicas,
            Configs = new() { [setting] = value },
        };

        var refusal = await Assert.ThrowsAsync<CreateTopicsException>(() => admin.CreateTopicsAsync([topic]));

        Assert.Equal(expected, refusal.Results[0].Error.Code);
    }

    [Fact]
    public async Task A_topic_is_made_altered_grown_and_made_again_under_a_new_id()
    {
        using var broker = new LoopbackBroker(new BrokerSetup { Brokers = 3 });
        using var admin = broker.Admin();
        var specification = new TopicSpecification { Name = Name, NumPartitions = 2, ReplicationFactor = 3 };
        var resource = new ConfigResource { Type = ResourceType.Topic, Name = Name };
        await admin.CreateTopicsAsync([specification]);

        var compact = new ConfigEntry { Name = "cleanup.policy", Value = "compact" };
        await admin.IncrementalAlterConfigsAsync(new() { [resource] = [compact] });
        await admin.CreatePartitionsAsync([new() { Topic = Name, IncreaseTo = 5 }]);
        var same = await Assert.ThrowsAsync<CreatePartitionsException>(
            () => admin.CreatePartitionsAsync([new() { Topic = Name, IncreaseTo = 5 }]));
        var settings = (await admin.DescribeConfigsAsync([resource]))[0].Entries;
        var first = await DescribeAsync(admin);
        await admin.DeleteTopicsAsync([Name]);
        await admin.CreateTopicsAsync([specification]);
        var second = await DescribeAsync(admin);

        Assert.Equal(ErrorCode.InvalidPartitions, same.Results[0].Error.Code);
        Assert.Equal("compact", settings["cleanup.policy"].Value);
        Assert.Equal("1073741824", settings["segment.bytes"].Value);
        Assert.Equal([3, 3, 3, 3, 3], first.Partitions.Select(partition => partition.Replicas.Count));
        Assert.Equal(2, second.Partitions.Count);
        Assert.NotEqual($"{first.TopicId}", $"{second.TopicId}");
    }

    [Fact]
    public void A_listing_leaves_out_topics_that_may_not_be_described()
    {
        using var broker = new LoopbackBroker(new());
        using var admin = broker.Admin();
        broker.Faults.Deny("lsv.marks", TopicRights.All);

        var listed = admin.GetMetadata(Clients.Patience).Topics.ConvertAll(topic => topic.Topic);

        Assert.Contains("lsv.models", listed);
        Assert.DoesNotContain("lsv.marks", listed);
    }

    private static async Task<TopicDescription> DescribeAsync(IAdminClient admin) =>
        (await admin.DescribeTopicsAsync(TopicCollection.OfTopicNames([Name]))).TopicDescriptions[0];
}
