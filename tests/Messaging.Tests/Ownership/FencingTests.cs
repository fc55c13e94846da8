using LsvStream.EmbeddedBroker;
using LsvStream.Messaging.Client;

namespace LsvStream.Messaging.Tests.Ownership;

public sealed class FencingTests : IDisposable
{
    private readonly LoopbackBroker broker = new(new());

    [Fact]
    public async Task A_former_owner_s_late_write_loses_for_readers_and_for_compaction()
    {
        long first;
        await using (var former = new Instance(broker))
            first = (await former.WriteAsync("first")).Sequence;
        await using var owner = new Instance(broker);
        var current = await owner.WriteAsync("current");
        Assert.True(current.Sequence >= first + Sequences.Gap);

        await owner.WriteAsStrangerAsync("late", first + 1);

        await Eventually.TrueAsync(async () => (await owner.LogAsync()).Count == 4, () => "the repair");
        Assert.Equal(["first", "current", "late", "current"], (await owner.LogAsync()).Select(status => status.Reason));
        Assert.Equal("current", owner.Table.Find("EURUSD")!.Value!.Reason);
    }

    [Theory]
    [InlineData("first of the new owner")]
    [InlineData("restored")]
    public async Task A_late_write_newer_than_the_restored_value_stands_until_the_owner_has_its_say(string inTheEnd)
    {
        long restored;
        await using (var former = new Instance(broker))
            restored = (await former.WriteAsync("restored")).Sequence;
        await using var owner = new Instance(broker);
        await owner.LeaseAsync();

        await owner.WriteAsStrangerAsync("late", restored + 1);
        await owner.Table.CatchUpAsync(TestContext.Current.CancellationToken);
        if (inTheEnd != "restored")
            await owner.WriteAsync(inTheEnd);

        await Eventually.TrueAsync(async () => (await owner.LogAsync()).Count >= 3, () => "the owner's write");
        Assert.Equal(["restored", "late", inTheEnd], (await owner.LogAsync()).Select(status => status.Reason));
    }

    [Fact]
    public async Task A_late_write_that_landed_while_nobody_owned_the_pair_is_repaired_by_the_next_owner()
    {
        await using (var stranger = new Instance(broker))
        {
            await stranger.WriteAsStrangerAsync("newest", 500);
            await stranger.WriteAsStrangerAsync("late", 3);
        }
        await using var owner = new Instance(broker);
        await owner.LeaseAsync();

        await Eventually.TrueAsync(async () => (await owner.LogAsync())[^1].Reason == "newest", () => "the repair");
    }

    [Fact]
    public async Task An_owner_that_is_outranked_but_keeps_its_lease_goes_above_the_other_in_the_end()
    {
        await using var owner = new Instance(broker);
        var theirs = (await owner.WriteAsync("mine")).Sequence + 7_000_000;
        await owner.WriteAsStrangerAsync("theirs", theirs);
        await owner.Table.CatchUpAsync(TestContext.Current.CancellationToken);

        var written = await owner.WriteAsync("mine again");

        Assert.True(written.Sequence > theirs);
        Assert.Equal(["mine", "theirs", "mine again"], (await owner.LogAsync()).Select(status => status.Reason));
    }

    [Fact]
    public async Task Writes_outlast_produce_errors_and_an_outage()
    {
        await using var owner = new Instance(broker);
        await owner.LeaseAsync();
        // The client does not retry this error by itself.
        broker.Faults.FailNext(ApiKey.Produce, Confluent.Kafka.ErrorCode.Unknown, Confluent.Kafka.ErrorCode.Unknown);
        await owner.WriteAsync("after errors");

        broker.SetDown(1, true);
        var writing = owner.Get<TopicWriter>()
            .WriteAsync(Topics.Rejects, null, [1], null, TestContext.Current.CancellationToken);
        await Task.Delay(300, TestContext.Current.CancellationToken);
        Assert.False(writing.IsCompleted);
        broker.SetDown(1, false);

        await writing;
        Assert.Equal("after errors", (await owner.LogAsync()).Single().Reason);
    }

    public void Dispose() => broker.Dispose();
}
