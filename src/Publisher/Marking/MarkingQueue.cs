using LsvStream.Domain.Markets;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.Ownership;
using LsvStream.Messaging.Running;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Book;

namespace LsvStream.Publisher.Marking;

/// <summary>Gives a pair a turn whenever anything that its marks rest on changes.</summary>
internal sealed class MarkingQueue
{
    /// <summary>A feed or a calibrator that stops sends no event, so conditions are looked at this often.</summary>
    private static readonly TimeSpan ConditionInterval = TimeSpan.FromMilliseconds(500);

    private readonly PairOwnership ownership;
    private readonly TopicTable<ModelDocument> models;
    private readonly TopicTable<Mark> marks;
    private readonly TradeBook book;
    private readonly PairConditions conditions;
    private readonly TimeProvider clock;

    public MarkingQueue(
        PublisherGroup group,
        TopicTable<ModelDocument> models,
        TopicTable<MarketSnapshot> markets,
        TopicTable<Mark> marks,
        TradeBook book,
        FixingBook fixings,
        StrayMarks strays,
        PairConditions conditions,
        TimeProvider clock)
    {
        ownership = group.Ownership;
        this.models = models;
        this.marks = marks;
        this.book = book;
        this.conditions = conditions;
        this.clock = clock;
        book.Changed += Marking.Signal;
        fixings.Changed += Marking.Signal;
        strays.Found += Marking.Signal;
        markets.Changed += entry => Marking.Signal(entry.Pair);
        models.Changed += TakeModel;
        ownership.Gained += TakeOver;
    }

    public LatestWinsQueue<CurrencyPair> Marking { get; } = new();

    /// <summary>Apart, so that a model is announced while an earlier one's marks are still being made.</summary>
    public LatestWinsQueue<CurrencyPair> Announcing { get; } = new();

    public async Task WatchConditionsAsync(PairGuard guard, CancellationToken stopping)
    {
        Dictionary<CurrencyPair, PairCondition> seen = [];
        var look = guard.Around(pair =>
        {
            // With an obstacle there is nothing to price, so a turn is cheap, and a new trade may be waiting for it.
            var condition = conditions.Of(pair);
            if (condition.Obstacle is not null || condition != seen.GetValueOrDefault(pair))
                Marking.Signal(pair);
            seen[pair] = condition;
        });
        using var timer = new PeriodicTimer(ConditionInterval, clock);
        while (await timer.WaitForNextTickAsync(stopping))
        {
            foreach (var pair in book.Pairs.Where(pair => ownership.LeaseOf(pair) is not null))
                look(pair);
        }
    }

    private void TakeModel(TopicEntry<ModelDocument> model)
    {
        Marking.Signal(model.Pair);
        Announcing.Signal(model.Pair);
    }

    private void TakeOver(Lease lease)
    {
        foreach (var model in models.Entries.Where(entry => lease.Covers(entry.Pair)))
            TakeModel(model);
        foreach (var pair in marks.Entries.Select(entry => entry.Pair).Union(book.Pairs).Where(lease.Covers))
            Marking.Signal(pair);
    }
}
