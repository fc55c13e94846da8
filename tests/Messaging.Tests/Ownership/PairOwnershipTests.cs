using LsvStream.Domain.Primitives;
using LsvStream.EmbeddedBroker;
using LsvStream.Messaging.Running;
using Microsoft.Extensions.DependencyInjection;

namespace LsvStream.Messaging.Tests.Ownership;

public sealed class PairOwnershipTests : IDisposable
{
    private static readonly CurrencyPair[] Pairs =
    [
        .. "EURUSD USDJPY GBPUSD USDCHF AUDUSD USDCAD NZDUSD EURGBP EURJPY EURCHF USDSEK USDNOK".Split(' ')
            .Select(name => CurrencyPair.Parse(name).Value),
    ];

    private readonly LoopbackBroker broker = new(new());

    [Theory]
    [InlineData("classic")]
    [InlineData("consumer")]
    public async Task Two_instances_split_the_pairs_and_the_one_that_stays_takes_all(string protocol)
    {
        Dictionary<string, string> settings = new() { ["group.protocol"] = protocol };
        await using var first = new Instance(broker, settings);
        await Eventually.TrueAsync(() => Owned(first).Count == Pairs.Length, "the first to own all");
        var leases = Pairs.ToDictionary(pair => pair, pair => first.Ownership.LeaseOf(pair)!);

        await using (var second = new Instance(broker, settings))
        {
            await Eventually.TrueAsync(
                () => Owned(second).Count > 0 && Owned(first).Count + Owned(second).Count == Pairs.Length, "a split");
            Assert.NotEmpty(Owned(first));
            Assert.Empty(Owned(first).Intersect(Owned(second)));
            Assert.All(Owned(second), pair => Assert.True(leases[pair].Lost.IsCancellationRequested));
        }

        await Eventually.TrueAsync(() => Owned(first).Count == Pairs.Length, "the first to own all again");
    }

    [Fact]
    public async Task Work_that_outlasts_the_poll_interval_causes_no_rebalance()
    {
        await using var instance = new Instance(broker,
            new() { ["session.timeout.ms"] = "4000", ["max.poll.interval.ms"] = "4000" });
        var lease = await instance.LeaseAsync();
        using var done = new CancellationTokenSource();
        var queue = new LatestWinsQueue<int>();
        queue.Signal(0);

        await queue.RunAsync("slow", 1, _ =>
        {
            Thread.Sleep(6000);
            done.Cancel();
        }, done.Token);

        Assert.Same(lease, instance.Ownership.LeaseOf(Instance.EurUsd));
    }

    [Fact]
    public async Task A_process_that_wakes_from_a_long_suspension_cannot_write_under_its_old_lease()
    {
        var clock = new SkippingClock();
        await using var instance = new Instance(broker, add: services => services.AddSingleton<TimeProvider>(clock));
        var before = await instance.LeaseAsync();

        clock.Skipped = TimeSpan.FromMinutes(1);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => instance.Writer.WriteAsync(before, Instance.Status("zombie"), MessageContext.None));
        Assert.NotSame(before, await instance.LeaseAsync());
        Assert.Empty(await instance.LogAsync());
    }

    public void Dispose() => broker.Dispose();

    private static List<CurrencyPair> Owned(Instance instance) =>
        [.. Pairs.Where(pair => instance.Ownership.LeaseOf(pair) is not null)];

    private sealed class SkippingClock : TimeProvider
    {
        public TimeSpan Skipped { get; set; }

        public override long GetTimestamp() => base.GetTimestamp() + (long)(Skipped.TotalSeconds * TimestampFrequency);
    }
}
