namespace LsvStream.Engine.Background;

/// <summary>
/// Runs jobs in the order of their arrival, a few at a time, on threads that exist while there is work.
/// </summary>
/// <remarks>The thread pool would serve, but jobs this long would starve the continuations that share it.</remarks>
internal class RenewalLane(int threads)
{
    private readonly Queue<Action> waiting = new();
    private int serving;

    /// <summary>Called before each job, which waits until it returns.</summary>
    public Action? GiveWay { get; set; }

    /// <summary>The job must not throw.</summary>
    public virtual void Enqueue(Action job)
    {
        lock (waiting)
        {
            waiting.Enqueue(job);
            if (serving == threads)
                return;
            serving++;
        }
        new Thread(Serve) { IsBackground = true, Name = "renew" }.Start();
    }

    private void Serve()
    {
        while (Next() is { } job)
        {
            GiveWay?.Invoke();
            job();
        }
    }

    private Action? Next()
    {
        lock (waiting)
        {
            if (waiting.TryDequeue(out var job))
                return job;
            serving--;
            return null;
        }
    }
}
