using System.Threading.Channels;

namespace LsvStream.Publisher.Api.Events;

/// <summary>One server-sent event.</summary>
/// <param name="Type">Its name.</param>
/// <param name="Key">A newer event with the same key replaces one that waits.</param>
/// <param name="Json">Makes its data, only if it is sent.</param>
internal sealed record ServerEvent(string Type, string Key, Func<byte[]> Json);

/// <summary>What waits for one client: the latest event of each key. Adding never blocks, however slow it is.</summary>
internal sealed class EventOutbox
{
    /// <summary>
    /// Twice a very large book. Only trades that come and go while a client reads nothing can pass it.
    /// </summary>
    public const int MaxWaiting = 200_000;

    private readonly Dictionary<string, Waiting> waiting = [];
    private readonly Channel<bool> signal = Channel.CreateBounded<bool>(1);
    private long count;

    public void Add(ServerEvent message)
    {
        lock (waiting)
        {
            if (waiting.Count < MaxWaiting || waiting.ContainsKey(message.Key))
                waiting[message.Key] = new(message, ++count);
            else
                signal.Writer.TryComplete();
        }
        signal.Writer.TryWrite(true);
    }

    /// <summary>Completes when something waits, or with false when the client has fallen too far behind.</summary>
    public Task<bool> WaitAsync(CancellationToken cancel) => signal.Reader.WaitToReadAsync(cancel).AsTask();

    /// <summary>In the order of their arrival.</summary>
    public List<ServerEvent> Take()
    {
        signal.Reader.TryRead(out _);
        lock (waiting)
        {
            var events = waiting.Values.OrderBy(each => each.Order).Select(each => each.Event).ToList();
            waiting.Clear();
            return events;
        }
    }

    private sealed record Waiting(ServerEvent Event, long Order);
}
