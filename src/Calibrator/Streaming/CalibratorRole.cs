using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Background;
using LsvStream.Messaging.Running;
using Microsoft.Extensions.Hosting;

namespace LsvStream.Calibrator.Streaming;

/// <summary>Gives each pair that this instance owns a turn whenever its market changes.</summary>
internal sealed class CalibratorRole : BackgroundService
{
    // So that one slow pair cannot hold up the rest.
    private const int LeastWorkers = 2;

    // Under ticks that never let up, a renewal still starts this often.
    private static readonly TimeSpan LongestGiveWay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan GiveWayPoll = TimeSpan.FromMilliseconds(5);

    private readonly CalibratorTopics topics;
    private readonly OwnedPairs pairs;
    private readonly PairWorker worker;
    private readonly StatusReporter statuses;
    private readonly CalibratorMetrics metrics;
    private readonly TimeProvider clock;
    private readonly int workers;
    private readonly TimeSpan leastModelInterval;
    private readonly LatestWinsQueue<CurrencyPair> queue;

    public CalibratorRole(
        CalibratorTopics topics, OwnedPairs pairs, PairWorker worker, StatusReporter statuses,
        CalibratorMetrics metrics, BackgroundRenewals renewals, LsvSettings settings, TimeProvider clock)
    {
        this.topics = topics;
        this.pairs = pairs;
        this.worker = worker;
        this.statuses = statuses;
        this.metrics = metrics;
        this.clock = clock;
        workers = settings.Service.CalibrationWorkers ?? Math.Max(LeastWorkers, Environment.ProcessorCount / 2);
        leastModelInterval = TimeSpan.FromSeconds(1 / settings.Service.MaxModelsPerSecond ?? 0);
        queue = new() { IsSlow = pairs.IsSlow };
        renewals.Usual.GiveWay = AwaitIdleWorker;
        worker.Renewed += Signal;
        topics.Markets.Changed += entry => Signal(entry.Pair);
        topics.Ownership.Gained += lease =>
        {
            lease.Lost.Register(pairs.ForgetLost);
            foreach (var entry in topics.Markets.EntriesAndTombstones.Where(entry => lease.Covers(entry.Pair)))
                Signal(entry.Pair);
        };
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Threads.Supervise(
        topics.Ownership.RunAsync(stoppingToken),
        queue.RunAsync("calibrate", workers, Work, stoppingToken),
        statuses.ConfirmUnchangedAsync(stoppingToken));

    private void Signal(CurrencyPair pair)
    {
        if (topics.Ownership.LeaseOf(pair) is null)
            return;
        pairs.FallBehind(pair);
        queue.Signal(pair);
    }

    /// <summary>A renewal is made ahead of need, so it leaves the cores to ticks that are waiting.</summary>
    private void AwaitIdleWorker()
    {
        var start = clock.GetTimestamp();
        while (queue.Count > 0 && clock.GetElapsedTime(start) < LongestGiveWay)
            Thread.Sleep(GiveWayPoll);
    }

    private void Work(CurrencyPair pair)
    {
        metrics.Queue.Set(queue.Count);
        var lease = topics.Ownership.LeaseOf(pair);
        var market = topics.Markets.Find($"{pair}");
        if (lease is null || market?.Value is null)
        {
            pairs.Forget(pair);
            if (lease is not null && market is { IsTombstone: true })
                topics.Remove(lease, pair);
            return;
        }
        var owned = pairs.Of(pair, lease);
        if (MustRest(pair, owned))
            return;
        var startedAt = clock.GetUtcNow();
        if (worker.TakeUp(owned, market))
            pairs.CatchUp(pair, topics.Markets.Find(market.Key) == market ? null : startedAt);
        else
            pairs.FallBehind(pair);
    }

    /// <summary>
    /// Puts the turn off while the pair's last model is too young. The latest market is taken up then.
    /// </summary>
    private bool MustRest(CurrencyPair pair, OwnedPair owned)
    {
        if (owned.ModelBegunAt is not { } begunAt)
            return false;
        var rest = leastModelInterval - clock.GetElapsedTime(begunAt);
        if (rest <= TimeSpan.Zero)
            return false;
        if (owned.TryBeginRest())
            _ = SignalAfterAsync(pair, owned, rest);
        return true;
    }

    private async Task SignalAfterAsync(CurrencyPair pair, OwnedPair owned, TimeSpan rest)
    {
        // Timers count whole milliseconds, and one that ends early would only start another.
        await Task.Delay(rest + TimeSpan.FromMilliseconds(1), clock);
        owned.EndRest();
        queue.Signal(pair);
    }
}
