namespace LsvStream.Messaging.Running;

/// <summary>
/// Keys that have work waiting, served in turn. The work reads the key's latest state when it starts, so any number of signals
/// during one run cost one more run, at the back of the queue. No key runs on two threads at once.
/// </summary>
internal sealed class LatestWinsQueue<TKey>
    where TKey : notnull
{
    private readonly Queue<TKey> turns = [];
    private readonly HashSet<TKey> waiting = [];
    private readonly HashSet<TKey> running = [];

    /// <summary>How many keys are waiting.</summary>
    public int Count
    {
        get
        {
            lock (turns)
                return waiting.Count;
        }
    }

    public void Signal(TKey key)
    {
        lock (turns)
        {
            if (waiting.Add(key) && !running.Contains(key))
                Enqueue(key);
        }
    }

    /// <summary>Serves the queue on its own threads. Cancellation inside the work ends that run; any other exception ends all.</summary>
    public async Task RunAsync(string name, int threads, Action<TKey> work, CancellationToken stopping)
    {
        await using var wake = stopping.Register(() =>
        {
            lock (turns)
                Monitor.PulseAll(turns);
        });
        await Threads.Supervise([.. Enumerable.Range(0, threads).Select(_ => Threads.Run(name, () => Serve(work, stopping)))]);
    }

    private void Serve(Action<TKey> work, CancellationToken stopping)
    {
        while (true)
        {
            var key = Take(stopping);
            try
            {
                work(key);
            }
            catch (OperationCanceledException) when (!stopping.IsCancellationRequested)
            {
                // The key's lease was lost, and the other keys go on.
            }
            lock (turns)
            {
                running.Remove(key);
                if (waiting.Contains(key))
                    turns.Enqueue(key);
            }
        }
    }

    private TKey Take(CancellationToken stopping)
    {
        lock (turns)
        {
            while (turns.Count == 0 && !stopping.IsCancellationRequested)
                Monitor.Wait(turns);
            stopping.ThrowIfCancellationRequested();
            var key = turns.Dequeue();
            waiting.Remove(key);
            running.Add(key);
            return key;
        }
    }

    private void Enqueue(TKey key)
    {
        turns.Enqueue(key);
        Monitor.Pulse(turns);
    }
}
