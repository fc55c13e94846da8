namespace LsvStream.Quant.Simulation;

/// <summary>Shares independent items of marking work between the cores.</summary>
/// <param name="giveWay">Null shares the idle cores. Otherwise each checkpoint calls it, and it may pause.</param>
/// <param name="cancellation">Stops the work at the next checkpoint.</param>
internal sealed class SharedWork(Action? giveWay = null, CancellationToken cancellation = default)
{
    /// <summary>Set while a thread serves shared items, whose own work then stays on that thread.</summary>
    [ThreadStatic]
    private static bool isSharing;

    /// <summary>To be called about every millisecond from inside an item.</summary>
    public void Checkpoint()
    {
        cancellation.ThrowIfCancellationRequested();
        giveWay?.Invoke();
    }

    /// <summary>Calls <paramref name="body"/> once with each index, and returns when all are done.</summary>
    public void Run(int count, Action<int> body)
    {
        cancellation.ThrowIfCancellationRequested();
        var taken = -1;
        void Serve()
        {
            while (Interlocked.Increment(ref taken) is var index && index < count)
                body(index);
        }

        void Share()
        {
            isSharing = true;
            try
            {
                Serve();
            }
            finally
            {
                isSharing = false;
            }
        }

        var threads = isSharing ? 1 : Math.Min(count, Environment.ProcessorCount);
        if (threads <= 1)
        {
            Serve();
        }
        else if (giveWay is null)
        {
            using var runner = new BlockRunner(threads);
            runner.Run(threads, (_, _) => Share());
        }
        else
        {
            // Threads that pause must hold neither the pool nor a runner's claim on the cores: calibration needs them.
            var tasks = Enumerable.Range(0, threads).Select(_ => Task.Factory.StartNew(
                Share, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
            Task.WhenAll(tasks).GetAwaiter().GetResult();
        }
    }
}
