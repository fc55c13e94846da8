using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Messaging;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Running;
using LsvStream.Publisher.Marking;
using Microsoft.Extensions.Hosting;

namespace LsvStream.Publisher.Risk;

/// <summary>Publishes the risk of each pair's latest pass, in turn, on a thread that no mark waits for.</summary>
internal sealed class RiskService(
    PassBoard board,
    PassRisk risk,
    RiskWriter writer,
    RiskMetrics metrics,
    KafkaCluster cluster,
    PairGuard guard,
    LsvSettings settings,
    TimeProvider clock) : BackgroundService
{
    private readonly LatestWinsQueue<CurrencyPair> queue = QueueOf(board);
    private readonly RiskPace pace = new(settings.Risk, clock);

    /// <summary>A pass that completes during the wait is taken at once, and has signalled for one more turn.</summary>
    private readonly Dictionary<CurrencyPair, WeakReference<CompletedPass>> published = [];

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        queue.RunAsync("risk", 1, guard.Around(pair => Serve(pair, stoppingToken)), stoppingToken);

    private static LatestWinsQueue<CurrencyPair> QueueOf(PassBoard board)
    {
        var queue = new LatestWinsQueue<CurrencyPair>();
        board.Completed += queue.Signal;
        return queue;
    }

    private void Serve(CurrencyPair pair, CancellationToken stopping)
    {
        if (!cluster.Has(Topics.Risk) || Unpublished(pair) is not { } waiting)
            return;
        if (!settings.Risk.Live)
        {
            // Risk that nothing keeps up to date must not stand.
            writer.RemoveAllAsync(waiting).GetAwaiter().GetResult();
            return;
        }
        Task.Delay(pace.Wait(pair), clock, stopping).GetAwaiter().GetResult();
        if (Unpublished(pair) is { } pass)
            writer.WriteAsync(pass, Calculate(pass, stopping)).GetAwaiter().GetResult();
    }

    /// <summary>An empty book is said once, when its last trade goes.</summary>
    private CompletedPass? Unpublished(CurrencyPair pair)
    {
        if (board.Latest(pair) is not { } pass || (pass.Trades.IsEmpty && !writer.HasTrades(pass)))
            return null;
        var isPublished = published.TryGetValue(pair, out var last)
            && last.TryGetTarget(out var earlier) && ReferenceEquals(earlier, pass);
        return isPublished ? null : pass;
    }

    /// <summary>Only this counts as work: a wait for Kafka earns no rest.</summary>
    private RiskPages Calculate(CompletedPass pass, CancellationToken stopping)
    {
        var start = clock.GetTimestamp();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(pass.Lease.Lost, stopping);
        try
        {
            var whole = risk.Of(pass, stop.Token);
            metrics.Count(whole, clock.GetElapsedTime(start));
            published[pass.Pair] = new(pass);
            return RiskPages.Of(whole);
        }
        finally
        {
            pace.Ended(pass.Pair, clock.GetElapsedTime(start));
        }
    }
}
