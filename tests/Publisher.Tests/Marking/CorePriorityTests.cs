using LsvStream.Messaging.Running;
using Microsoft.Extensions.Time.Testing;

namespace LsvStream.Publisher.Tests.Marking;

public sealed class CorePriorityTests
{
    private readonly FakeTimeProvider clock = new();

    [Fact]
    public async Task Marking_waits_until_the_last_calibration_is_done()
    {
        var priority = new CorePriority(clock);
        var first = priority.Claim();
        var second = priority.Claim();
        var marking = Start(priority);

        first.Dispose();
        await AssertWaitingAsync(marking);
        second.Dispose();

        await Eventually.TrueAsync(() => marking.IsCompleted, "marking to go on");
    }

    [Fact]
    public async Task Under_endless_calibration_marking_gets_a_turn_and_then_waits_again()
    {
        var priority = new CorePriority(clock);
        using var calibration = priority.Claim();
        var marking = Start(priority);
        await AssertWaitingAsync(marking);

        await Eventually.TrueAsync(
            () =>
            {
                clock.Advance(CorePriority.Turn / 2);
                return marking.IsCompleted;
            }, "marking's turn");
        clock.Advance(CorePriority.Turn);

        await AssertWaitingAsync(Start(priority));
    }

    private static Task Start(CorePriority priority) => Threads.Run("marking", priority.GiveWay);

    private static async Task AssertWaitingAsync(Task marking)
    {
        await Task.Delay(100, TestContext.Current.CancellationToken);
        Assert.False(marking.IsCompleted);
    }
}
