namespace LsvStream.EmbeddedBroker;

/// <summary>Wakes the fetches that wait on a topic when it is written to.</summary>
internal sealed class ProduceSignal
{
    private readonly Dictionary<string, long> writtenAt = [];
    private readonly List<(List<string> Topics, SemaphoreSlim Wake)> waiting = [];
    private long allWrittenAt;
    private long writes;

    /// <summary>Take it before a fetch is sent, so that a write during the fetch is not missed.</summary>
    public long Now => Interlocked.Read(ref writes);

    /// <param name="topic">Null for every topic.</param>
    public void Raise(string? topic)
    {
        lock (waiting)
        {
            var now = Interlocked.Increment(ref writes);
            if (topic is null)
                allWrittenAt = now;
            else
                writtenAt[topic] = now;
            foreach (var (topics, wake) in waiting)
            {
                if (topic is null || topics.Contains(topic))
                    wake.Release();
            }
        }
    }

    /// <summary>Whether one of the topics was written to after <paramref name="since"/>, waiting for that if need be.</summary>
    public bool Wait(List<string> topics, long since, TimeSpan timeout, CancellationToken cancellation)
    {
        using var wake = new SemaphoreSlim(0);
        lock (waiting)
        {
            if (allWrittenAt > since || topics.Exists(topic => writtenAt.GetValueOrDefault(topic) > since))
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
