using Confluent.Kafka;

namespace LsvStream.EmbeddedBroker.Tests;

public sealed class GroupTests
{
    private const string Name = "lsv.marks";
    private const int Partitions = 8;

    [Theory]
    [InlineData(GroupProtocol.Classic, PartitionAssignmentStrategy.Range)]
    [InlineData(GroupProtocol.Classic, PartitionAssignmentStrategy.CooperativeSticky)]
    [InlineData(GroupProtocol.Consumer, null)]
    public async Task Members_share_a_topic_and_one_goes_on_from_the_other_s_offsets(
        GroupProtocol protocol, PartitionAssignmentStrategy? strategy)
    {
        using var broker = new LoopbackBroker(new());
        using var producer = broker.Producer();
        await producer.SendAsync(Name, "key", "first");
        using var first = Join();
        first.Commit(first.Consume(Clients.Patience));
        using var second = Join();

        await Eventually.TrueAsync(() => Holds(first, Partitions / 2) & Holds(second, Partitions / 2), "even shares");
        Assert.Empty(first.Assignment.Intersect(second.Assignment));
        first.Close();
        await Eventually.TrueAsync(() => Holds(second, Partitions), "the takeover");

        await producer.SendAsync(Name, "key", "second");
        Assert.Equal("second", second.Consume(Clients.Patience).Message.Value);

        IConsumer<string?, string?> Join()
        {
            var member = broker.Consumer(new()
            {
                GroupProtocol = protocol,
                PartitionAssignmentStrategy = strategy,
                HeartbeatIntervalMs = protocol == GroupProtocol.Classic ? 100 : null,
            });
            member.Subscribe(Name);
            return member;
        }
    }

    [Fact]
    public async Task An_outsider_cannot_store_the_offsets_of_a_group_that_has_members()
    {
        using var broker = new LoopbackBroker(new());
        using var outsider = broker.Consumer();
        using var member = broker.Consumer();
        outsider.Commit([new TopicPartitionOffset(Name, 0, 0)]);
        member.Subscribe(Name);
        await Eventually.TrueAsync(() => Holds(member, Partitions), "the assignment");

        Assert.ThrowsAny<KafkaException>(() => outsider.Commit([new TopicPartitionOffset(Name, 0, 5)]));
        Assert.Equal(0, outsider.Committed([new(Name, 0)], Clients.Patience)[0].Offset.Value);
    }

    /// <summary>A client takes up an assignment only while it is polled.</summary>
    private static bool Holds(IConsumer<string?, string?> member, int partitions)
    {
        Assert.Null(member.Consume(TimeSpan.Zero));
        return member.Assignment.Count == partitions;
    }
}
