using System.Collections.Concurrent;
using System.Threading.Channels;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Subscribers;
using LsvStream.Publisher.Marking;

namespace LsvStream.Publisher.Subscribers;

/// <summary>
/// Events that wait for the bus: only the latest of each pair and trade. Adding one never blocks, so a slow or absent
/// RabbitMQ cannot hold up marking. Memory is bounded by the trades that there have been since the last send.
/// </summary>
internal sealed class PendingEvents : IPublicationObserver
{
    /// <summary>Each send waits for the broker to confirm it, so several go at once.</summary>
    private const int MaxInFlight = 32;

    private readonly ConcurrentDictionary<Subject, object> events = new();
    private readonly Channel<bool> signal = Channel.CreateBounded<bool>(1);

    public void OnModel(ModelDocument model) => Add(new(IsTrade: false, $"{model.Pair}"), new ModelCalibrated(model));

    public void OnMark(Mark mark) => Add(new(IsTrade: true, mark.TradeId), new MarkPublished(mark));

    public void OnTradeRemoved(TradeRemoved removal) => Add(new(IsTrade: true, removal.TradeId), removal);

    public async Task WaitAsync(CancellationToken cancel)
    {
        while (events.IsEmpty)
            await signal.Reader.ReadAsync(cancel);
    }

    /// <summary>Sends what waits, models first. An event stays until it is sent or a newer one replaces it.</summary>
    public Task SendAsync(Func<object, Task> send, CancellationToken cancel) => Parallel.ForEachAsync(
        events.ToArray().OrderBy(pending => pending.Key.IsTrade),
        new ParallelOptions { MaxDegreeOfParallelism = MaxInFlight, CancellationToken = cancel },
        async (pending, _) =>
        {
            await send(pending.Value);
            events.TryRemove(pending);
        });

    private void Add(Subject subject, object message)
    {
        events[subject] = message;
        signal.Writer.TryWrite(true);
    }

    private readonly record struct Subject(bool IsTrade, string Id);
}
