using LsvStream.Engine.State;

namespace LsvStream.Engine.Background;

/// <summary>Holds at most one of a pair's background jobs, from its request until its result is taken.</summary>
/// <remarks>Use it on one thread at a time; only the job itself runs on another.</remarks>
internal sealed class RenewalSlot
{
    private Job? job;

    public bool HasFinished => job?.Result.Task.IsCompleted == true;

    /// <summary>
    /// A job that is still waiting its turn takes the new work, so that it starts on the latest market.
    /// </summary>
    /// <param name="lane">Where a new job runs.</param>
    /// <param name="work">The job.</param>
    /// <param name="finished">Called on the lane's thread once there is a result to take.</param>
    public void Request(RenewalLane lane, Func<CancellationToken, WarmState> work, Action? finished)
    {
        if (job is not null)
        {
            job.Work = work;
            return;
        }
        var requested = job = new() { Work = work };
        lane.Enqueue(() => requested.Run(finished));
    }

    /// <summary>The finished job's result, if there is one. A fault in the job is thrown here.</summary>
    public WarmState? Take()
    {
        if (!HasFinished)
            return null;
        var result = job!.Result.Task;
        Abandon();
        return result.GetAwaiter().GetResult();
    }

    public void Abandon()
    {
        job?.Stop();
        job = null;
    }

    private sealed class Job
    {
        private readonly Lock stopping = new();
        private CancellationTokenSource? running;
        private bool isStopped;

        public required Func<CancellationToken, WarmState> Work { get; set; }

        public TaskCompletionSource<WarmState> Result { get; } = new();

        public void Run(Action? finished)
        {
            using var source = new CancellationTokenSource();
            if (!TrySetRunning(source))
                return;
            try
            {
                Result.SetResult(Work(source.Token));
            }
            catch (Exception error)
            {
                Result.SetException(error);
            }
            if (TrySetRunning(null))
                finished?.Invoke();
        }

        public void Stop()
        {
            lock (stopping)
            {
                isStopped = true;
                running?.Cancel();
            }
        }

        private bool TrySetRunning(CancellationTokenSource? source)
        {
            lock (stopping)
            {
                running = isStopped ? null : source;
                return !isStopped;
            }
        }
    }
}
