namespace LsvStream.EmbeddedBroker.Storage;

/// <summary>Wakes the fetches that wait on a topic when it is written to.</summary>
internal sealed class ProduceSignal
{
    private readonly Dictionary<string, long> writtenAt = [];
    private readonly List<(List<string> Topics, SemaphoreSlim Wake)> waiting = [];
    private long writes;

    /// <summary>Take it before a fetch is sent, so that a write during the fetch is not missed.</summary>
    public long Now => Interlocked.Read(ref writes);

    public void Raise(string topic)
    {
        lock (waiting)
        {
            writtenAt[topic] = Interlocked.Increment(ref writes);
            foreach (var (topics, wake) in waiting)
            {
                if (topics.Contains(topic))
                    wake.Release();
            }
        }
    }

    /// <summary>Whether one of the topics is written to after <paramref name="since"/>, in time.</summary>
    public bool Wait(List<string> topics, long since, TimeSpan timeout, CancellationToken cancellation)
    {
        using var wake = new SemaphoreSlim(0);
        lock (waiting)
        {
            if (topics.Exists(topic => writtenAt.GetValueOrDefault(topic) > since))
                return true;
            waiting.Add((topics, wake));
        }
        try
        {
            return wake.Wait(timeout, cancellation);
        }
        finally
        {
            lock (waiting)
                waiting.Remove((topics, wake));
        }
    }
}
