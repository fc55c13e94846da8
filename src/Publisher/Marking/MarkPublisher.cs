using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging;
using LsvStream.Messaging.Ownership;

namespace LsvStream.Publisher.Marking;

/// <summary>Writes marks and their tombstones, and tells the observers of each once Kafka has it.</summary>
internal sealed class MarkPublisher(OwnedTopic<Mark> topic, IReadOnlyList<IPublicationObserver> observers, MarkingMetrics metrics)
{
    public void Publish(Lease lease, IEnumerable<Mark> marks, MessageContext cause)
    {
        foreach (var mark in Task.WhenAll(marks.Select(mark => topic.WriteAsync(lease, mark, cause))).GetAwaiter().GetResult())
        {
            metrics.Count(mark);
            foreach (var observer in observers)
                observer.OnMark(mark);
        }
    }

    public void Remove(Lease lease, CurrencyPair pair, IEnumerable<string> orphans)
    {
        var tradeIds = orphans.Where(id => !topic.HasRemoved(lease, id)).ToList();
        Task.WhenAll(tradeIds.Select(id => topic.RemoveAsync(lease, pair, id))).GetAwaiter().GetResult();
        foreach (var id in tradeIds)
        {
            foreach (var observer in observers)
                observer.OnTradeRemoved(id);
        }
    }
}
