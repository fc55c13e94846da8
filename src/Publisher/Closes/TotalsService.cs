using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Running;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Marking;
using Microsoft.Extensions.Hosting;

namespace LsvStream.Publisher.Closes;

/// <summary>
/// Writes each pass's totals, on a thread of its own, so that trouble with their topic stops no mark.
/// </summary>
internal sealed class TotalsService : BackgroundService
{
    private readonly LatestWinsQueue<CurrencyPair> queue = new();
    private readonly HashSet<CurrencyPair> withTrades = [];
    private readonly PassBoard board;
    private readonly PublisherGroup group;
    private readonly TopicTable<BookTotals> table;
    private readonly KafkaCluster cluster;
    private readonly PairGuard guard;

    public TotalsService(
        PassBoard board, PublisherGroup group, TopicTable<BookTotals> table, KafkaCluster cluster, PairGuard guard)
    {
        this.board = board;
        this.group = group;
        this.table = table;
        this.cluster = cluster;
        this.guard = guard;
        board.Completed += queue.Signal;
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        queue.RunAsync("totals", 1, guard.Around(Write), stoppingToken);

    private void Write(CurrencyPair pair)
    {
        if (!cluster.Has(Topics.Books) || board.Latest(pair) is not { } pass)
            return;

        // An empty book is said once, when its last trade goes.
        if (!pass.Trades.IsEmpty)
            withTrades.Add(pair);
        else if (!withTrades.Remove(pair) && table.Find(pair.ToString())?.Value is not { Trades: > 0 })
            return;
        var totals = Totals.Of(pair, pass.Trades.Select(trade => trade.Mark));
        group.Totals.WriteAsync(pass.Lease, totals, pass.Context).GetAwaiter().GetResult();
    }
}
