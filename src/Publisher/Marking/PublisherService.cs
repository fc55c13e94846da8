using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Ownership;
using LsvStream.Messaging.Running;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Book;
using LsvStream.Publisher.Risk;
using Microsoft.Extensions.Hosting;

namespace LsvStream.Publisher.Marking;

/// <summary>
/// The publisher role: announces the models of the pairs that it owns, and keeps their trades marked.
/// </summary>
internal sealed class PublisherService(
    PublisherGroup group,
    TopicTable<ModelDocument> models,
    TopicTable<Mark> marks,
    TradeBook book,
    StrayMarks strays,
    PairMarker marker,
    PassBoard board,
    MarkingQueue toMark,
    MarksFirst priority,
    IEnumerable<IPublicationObserver> observers,
    PairGuard guard) : BackgroundService
{
    private readonly Dictionary<CurrencyPair, PairMarks> standing = [];

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Threads.Supervise(
        group.Ownership.RunAsync(stoppingToken),
        toMark.WatchConditionsAsync(guard, stoppingToken),
        toMark.Marking.RunAsync("mark", 1, guard.Around(Mark), stoppingToken),
        toMark.Announcing.RunAsync("announce", 1, guard.Around(Announce), stoppingToken));

    private void Announce(CurrencyPair pair)
    {
        if (group.Ownership.LeaseOf(pair) is null || models.Find(pair.ToString())?.Value is not { } model)
            return;
        foreach (var observer in observers)
            observer.OnModel(model);
    }

    private void Mark(CurrencyPair pair)
    {
        using var claim = priority.WhileMarking();

        // Taken out until the turn ends well: after any other ending, the next starts again from what Kafka holds.
        standing.Remove(pair, out var held);
        var doubtful = strays.Take(pair);
        if (group.Ownership.LeaseOf(pair) is not { } lease)
        {
            board.Forget(pair);
            return;
        }
        if (held?.Lease != lease)
            held = Restore(pair, lease);
        doubtful.ForEach(held.Doubt);
        if (marker.Mark(pair, held))
            toMark.Marking.Signal(pair);
        if (held.TradeIds.Any() || !book.Of(pair).IsEmpty || models.Find(pair.ToString()) is not null)
            standing[pair] = held;
    }

    private PairMarks Restore(CurrencyPair pair, Lease lease) =>
        new(lease, marks.Entries.Where(entry => entry.Pair == pair).Select(entry => entry.Value).OfType<Mark>());
}
