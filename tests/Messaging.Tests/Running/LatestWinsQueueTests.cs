using LsvStream.Messaging.Running;

namespace LsvStream.Messaging.Tests.Running;

public sealed class LatestWinsQueueTests : IDisposable
{
    private readonly LatestWinsQueue<string> queue = new();
    private readonly CancellationTokenSource stop = new();

    [Fact]
    public async Task A_burst_costs_one_more_run_and_waits_behind_the_other_keys()
    {
        List<string> runs = [];
        queue.Signal("busy");

        await queue.RunAsync("test", 1, key =>
        {
            runs.Add(key);
            if (runs.Count == 1)
                Array.ForEach(["busy", "busy", "quiet", "busy", "lost"], queue.Signal);
            if (key == "lost")
                throw new OperationCanceledException();
            if (queue.Count == 0)
                stop.Cancel();
        }, stop.Token);

        Assert.Equal(["busy", "quiet", "lost", "busy"], runs);
    }

    [Fact]
    public async Task A_key_never_runs_on_two_threads_at_once()
    {
        var inside = 0;
        var runs = 0;
        var overlaps = 0;
        queue.Signal("a");

        await queue.RunAsync("test", 4, key =>
        {
            if (Interlocked.Increment(ref inside) > 1)
                Interlocked.Increment(ref overlaps);
            queue.Signal(key);
            Thread.Sleep(1);
            Interlocked.Decrement(ref inside);
            if (Interlocked.Increment(ref runs) == 50)
                stop.Cancel();
        }, stop.Token);

        Assert.Equal(0, overlaps);
    }

    [Fact]
    public async Task Slow_keys_leave_one_thread_to_the_others()
    {
        var lanes = new LatestWinsQueue<string> { IsSlow = key => key != "quick" };
        using var quickHasRun = new ManualResetEventSlim();
        var slowRuns = 0;
        Array.ForEach(["cold", "failing", "quick"], lanes.Signal);

        await lanes.RunAsync("test", 2, key =>
        {
            if (key == "quick")
            {
                quickHasRun.Set();
                return;
            }
            Assert.True(quickHasRun.Wait(TimeSpan.FromMinutes(1)));
            if (Interlocked.Increment(ref slowRuns) == 2)
                stop.Cancel();
        }, stop.Token);

        Assert.Equal(2, slowRuns);
    }

    [Fact]
    public async Task A_fault_in_the_work_is_not_swallowed()
    {
        queue.Signal("a");

        await Assert.ThrowsAsync<FormatException>(
            () => queue.RunAsync("test", 1, _ => throw new FormatException(), stop.Token));
    }

    public void Dispose() => stop.Dispose();
}
