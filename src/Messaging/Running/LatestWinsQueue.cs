namespace LsvStream.Messaging.Running;

/// <summary>
/// Keys that have work waiting, served in turn. The work reads the key's latest state when it starts, so any
/// number of signals during one run cost one more run, at the back of the queue. No key runs on two threads at once.
/// </summary>
internal sealed class LatestWinsQueue<TKey>
    where TKey : notnull
{
    private readonly LinkedList<TKey> turns = [];
    private readonly HashSet<TKey> waiting = [];
    private readonly HashSet<TKey> running = [];
    private readonly HashSet<TKey> runningSlowly = [];

    /// <summary>Which keys take long. Where there are several threads, one is always kept for the others.</summary>
    public Func<TKey, bool> IsSlow { get; init; } = _ => false;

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

    /// <summary>
    /// Serves the queue on its own threads. Cancellation ends one run, and any other exception ends all.
    /// </summary>
    public async Task RunAsync(string name, int threads, Action<TKey> work, CancellationToken stopping)
    {
        await using var wake = stopping.Register(() =>
        {
            lock (turns)
                Monitor.PulseAll(turns);
        });
        var mostSlow = Math.Max(1, threads - 1);
        var servers = Enumerable.Range(0, threads)
            .Select(_ => Threads.Run(name, () => Serve(work, mostSlow, stopping)));
        await Threads.Supervise([.. servers]);
    }

    private void Serve(Action<TKey> work, int mostSlow, CancellationToken stopping)
    {
        while (true)
        {
            var key = Take(mostSlow, stopping);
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
                    turns.AddLast(key);
                // This thread takes one key, and another may have been held back behind this one.
                if (runningSlowly.Remove(key))
                    Monitor.PulseAll(turns);
            }
        }
    }

    private TKey Take(int mostSlow, CancellationToken stopping)
    {
        lock (turns)
        {
            LinkedListNode<TKey>? next;
            while ((next = Next(runningSlowly.Count < mostSlow)) is null && !stopping.IsCancellationRequested)
                Monitor.Wait(turns);
            stopping.ThrowIfCancellationRequested();
            var key = next!.Value;
            turns.Remove(next);
            waiting.Remove(key);
            running.Add(key);
            if (IsSlow(key))
                runningSlowly.Add(key);
            return key;
        }
    }

    private LinkedListNode<TKey>? Next(bool mayBeSlow)
    {
        var next = turns.First;
        while (next is not null && !mayBeSlow && IsSlow(next.Value))
            next = next.Next;
        return next;
    }

    private void Enqueue(TKey key)
    {
        turns.AddLast(key);
        Monitor.Pulse(turns);
    }
}
