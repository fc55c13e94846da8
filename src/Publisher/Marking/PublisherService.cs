using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Messaging;
using LsvStream.Messaging.Ownership;
using LsvStream.Messaging.Running;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Book;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace LsvStream.Publisher.Marking;

/// <summary>The publisher role: for each pair that this instance owns, announces its models and keeps its trades marked.</summary>
internal sealed partial class PublisherService : BackgroundService
{
    // Two queues, so that a model is announced while an earlier one's marks are still being made.
    private readonly LatestWinsQueue<CurrencyPair> toMark = new(), toAnnounce = new();
    private readonly Dictionary<CurrencyPair, PairMarks> standing = [];
    private readonly TopicTable<ModelDocument> models;
    private readonly TopicTable<Mark> marks;
    private readonly PairOwnership ownership;
    private readonly StrayMarks strays;
    private readonly PairMarker marker;
    private readonly MarkPublisher publisher;
    private readonly IPublicationObserver[] observers;
    private readonly MarkingMetrics metrics;
    private readonly ILogger<PublisherService> logger;

    public PublisherService(
        Groups groups, TopicTable<ModelDocument> models, TopicTable<MarketSnapshot> markets, TopicTable<Trade> trades,
        TopicTable<Fixing> fixingTable, TopicTable<Mark> marks, TradeBook book, FixingBook fixings, StrayMarks strays, PairMarker marker,
        IEnumerable<IPublicationObserver> observers, MarkingMetrics metrics, ILogger<PublisherService> logger)
    {
        (this.models, this.marks, this.strays, this.marker) = (models, marks, strays, marker);
        (this.observers, this.metrics, this.logger) = ([.. observers], metrics, logger);
        ownership = groups.SharePairs("publisher", Topics.Models, models, markets, trades, fixingTable, marks);
        publisher = new(groups.Writer(ownership, marks), this.observers, metrics);
        book.Changed += toMark.Signal;
        fixings.Changed += toMark.Signal;
        strays.Found += toMark.Signal;
        markets.Changed += entry => toMark.Signal(entry.Pair);
        models.Changed += TakeModel;
        ownership.Gained += lease =>
        {
            foreach (var model in models.Entries.Where(entry => lease.Covers(entry.Pair)))
                TakeModel(model);
            foreach (var pair in marks.Entries.Select(entry => entry.Pair).Union(book.Pairs).Where(lease.Covers))
                toMark.Signal(pair);
        };
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Threads.Supervise(
        ownership.RunAsync(stoppingToken),
        toMark.RunAsync("mark", 1, pair => Guard(pair, Mark), stoppingToken),
        toAnnounce.RunAsync("announce", 1, pair => Guard(pair, Announce), stoppingToken));

    private void TakeModel(TopicEntry<ModelDocument> model)
    {
        toMark.Signal(model.Pair);
        if (observers.Length > 0)
            toAnnounce.Signal(model.Pair);
    }

    private void Announce(CurrencyPair pair)
    {
        if (ownership.LeaseOf(pair) is not null && models.Find(pair.ToString())?.Value is { } model)
            Array.ForEach(observers, observer => observer.OnModel(model));
    }

    private void Mark(CurrencyPair pair)
    {
        // Taken out until the turn ends well: after any other ending, the next turn starts again from what Kafka holds.
        standing.Remove(pair, out var held);
        var doubtful = strays.Take(pair);
        if (ownership.LeaseOf(pair) is not { } lease)
            return;
        if (held?.Lease != lease)
            held = new(lease, marks.Entries.Where(entry => entry.Pair == pair).Select(entry => entry.Value).OfType<Mark>());
        doubtful.ForEach(held.Doubt);
        if (marker.Mark(pair, held, publisher))
            toMark.Signal(pair);
        if (held.TradeIds.Any() || models.Find(pair.ToString()) is not null)
            standing[pair] = held;
    }

    /// <summary>One failing pair must not stop the others.</summary>
    private void Guard(CurrencyPair pair, Action<CurrencyPair> work)
    {
        try
        {
            work(pair);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            metrics.Failures.Inc();
            LogFailure(logger, error, pair);
        }
    }

    [LoggerMessage(LogLevel.Error, "Publishing for {Pair} failed, and will be tried again at its next change")]
    private static partial void LogFailure(ILogger logger, Exception error, CurrencyPair pair);
}
