using System.Runtime.ExceptionServices;

namespace LsvStream.Quant.Simulation;

/// <summary>Shares batches of blocks between the calling thread and helpers on idle cores.</summary>
/// <remarks>
/// Batches can be microseconds long, so helpers spin between them until disposal. The caller never waits for a helper
/// to arrive, and helpers leave when other runners need the cores. Give each block its own output and sum in block
/// order: the result then does not depend on the thread count.
/// </remarks>
internal sealed class BlockRunner : IDisposable
{
    /// <summary>A wait sleeps only after this many spins, since one sleep is longer than most batches.</summary>
    private const int SpinsBeforeSleep = 2000;

    private static int busyThreads;
    private volatile Batch? current;
    private volatile bool disposed;

    /// <summary>Uses up to <paramref name="maxThreads"/> threads, the caller's among them.</summary>
    public BlockRunner(int maxThreads = int.MaxValue)
    {
        var idle = Environment.ProcessorCount - Interlocked.Increment(ref busyThreads);
        Workers = 1 + Math.Clamp(idle, 0, maxThreads - 1);
        for (var worker = 1; worker < Workers; worker++)
            ThreadPool.UnsafeQueueUserWorkItem(Help, worker, preferLocal: false);
    }

    /// <summary>How many sets of scratch space the bodies need.</summary>
    public int Workers { get; }

    /// <summary>Calls <c>body(block, worker)</c> once for each block, and returns when all are done.</summary>
    public void Run(int blocks, Action<int, int> body)
    {
        var batch = new Batch(blocks, body);
        current = batch;
        batch.Work(0);
        for (var wait = new SpinWait(); !batch.IsFinished;)
            wait.SpinOnce(SpinsBeforeSleep);
        batch.Error?.Throw();
    }

    public void Dispose()
    {
        if (!disposed)
            Interlocked.Decrement(ref busyThreads);
        disposed = true;
    }

    private static bool IsCrowded => Volatile.Read(ref busyThreads) > Environment.ProcessorCount;

    private void Help(int worker)
    {
        Interlocked.Increment(ref busyThreads);
        for (var wait = new SpinWait(); !disposed && !IsCrowded; wait.SpinOnce(SpinsBeforeSleep))
        {
            if (current?.Work(worker) == true)
                wait.Reset();
        }
        Interlocked.Decrement(ref busyThreads);
    }

    private sealed class Batch(int blocks, Action<int, int> body)
    {
        private int taken, fromFront, fromBack, finished;

        public ExceptionDispatchInfo? Error { get; private set; }

        public bool IsFinished => Volatile.Read(ref finished) == blocks;

        /// <summary>Takes blocks until none is left, and says whether it took any.</summary>
        public bool Work(int worker)
        {
            var worked = false;
            while (TryTake(worker))
            {
                // Working from opposite ends keeps a block on one core, and in its cache, from batch to batch.
                var block = worker % 2 == 0
                    ? Interlocked.Increment(ref fromFront) - 1
                    : blocks - Interlocked.Increment(ref fromBack);
                try
                {
                    if (Error is null)
                        body(block, worker);
                }
                catch (Exception error)
                {
                    Error ??= ExceptionDispatchInfo.Capture(error);
                }
                worked = true;
                Interlocked.Increment(ref finished);
            }
            return worked;
        }

        private bool TryTake(int worker)
        {
            var mustGiveWay = worker > 0 && IsCrowded;
            return !mustGiveWay && Volatile.Read(ref taken) < blocks && Interlocked.Increment(ref taken) <= blocks;
        }
    }
}
