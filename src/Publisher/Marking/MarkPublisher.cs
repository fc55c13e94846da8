using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Subscribers;
using LsvStream.Messaging;
using LsvStream.Messaging.Ownership;

namespace LsvStream.Publisher.Marking;

/// <summary>Writes marks and their tombstones, and tells the observers of each once Kafka has it.</summary>
internal sealed class MarkPublisher(
    PublisherGroup group, IEnumerable<IPublicationObserver> observers, MarkingMetrics metrics)
{
    private readonly OwnedTopic<Mark> topic = group.Marks;

    public void Publish(Lease lease, IEnumerable<Mark> marks, MessageContext cause)
    {
        var writes = Task.WhenAll(marks.Select(mark => topic.WriteAsync(lease, mark, cause)));
        foreach (var mark in writes.GetAwaiter().GetResult())
        {
            metrics.Count(mark);
            foreach (var observer in observers)
                observer.OnMark(mark);
        }
    }

    public void Remove(Lease lease, CurrencyPair pair, IEnumerable<string> orphans)
    {
        var removals = orphans.Where(id => !topic.HasRemoved(lease, id))
            .Select(id => new TradeRemoved(id, topic.NextSequence(lease, id))).ToList();
        Task.WhenAll(removals.Select(removal => topic.RemoveAsync(lease, pair, removal.TradeId)))
            .GetAwaiter().GetResult();
        foreach (var removal in removals)
        {
            foreach (var observer in observers)
                observer.OnTradeRemoved(removal);
        }
    }
}
