using LsvStream.EndToEnd.Tests.Fixtures;

namespace LsvStream.EndToEnd.Tests.Faults;

/// <summary>The broker here makes any topic that is asked for, as Kafka does by default.</summary>
public sealed class TopicSetupTests
{
    [Fact]
    public async Task A_deleted_topic_is_made_again_compacted_and_as_large()
    {
        await using var kafka = TestKafka.StartEmbedded();
        var topics = kafka.Embedded!.Topics;
        topics.Grow("lsv.models", 40);
        await kafka.Serve("calibrator").ReadyAsync();

        topics.Delete("lsv.models");

        var made = await Eventually.FoundAsync(() => topics.Find("lsv.models"), "the topic");
        Assert.True(made.IsCompacted);
        Assert.Equal(40, made.Partitions.Length);
    }

    [Fact]
    public async Task A_service_that_may_not_create_topics_reports_what_is_gone_uncompacted_or_off()
    {
        await using var kafka = TestKafka.StartEmbedded();
        var topics = kafka.Embedded!.Topics;
        foreach (var optional in Messaging.Topics.All.Where(topic => topic.IsOptional))
            topics.Delete($"lsv.{optional.Suffix}");
        var service = kafka.Serve(null, "kafka__createTopics=false");
        await kafka.Wire.MarkOneTradeAsync("t");
        await service.MetricAsync("lsv_optional_topic{topic=\"lsv.controls\"}", exists => exists == 0);
        await service.HealthyAsync();
        Assert.Contains("\"controls\"", (await service.GetAsync("/health")).Body, StringComparison.Ordinal);

        topics.Delete("lsv.marks");
        await kafka.Wire.TickAsync(1.101, second: 1);
        await service.AlarmAsync("topicMissing", "lsv.marks");
        await service.MetricAsync("lsv_broker_up", up => up == 0);
        Assert.Null(topics.Find("lsv.marks"));

        topics.Create("lsv.marks");
        await service.AlarmAsync("notCompacted", "lsv.marks");
        await kafka.Wire.MarkAtAsync("t", 1.101);
    }
}
