using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Sampling;

/// <summary>How paths are split into independent Sobol scrambles, whose spread gives the standard error.</summary>
internal readonly record struct PathBudget(int Replicates, int BlocksEach)
{
    /// <summary>A block's state stays in the first-level cache.</summary>
    public const int BlockPaths = 256;

    /// <summary>Enough for a standard error good to a fifth of itself, few enough to leave each scramble a long net.</summary>
    private const int MinReplicates = 16;

    /// <summary>The blocks that one scramble has points for.</summary>
    public const int MaxBlocksEach = ScrambledSobol.MaxPoints / BlockPaths;

    public int Paths => Replicates * BlocksEach * BlockPaths;

    /// <summary>The smallest budget with at least <paramref name="paths"/>.</summary>
    public static PathBudget Of(int paths)
    {
        var replicates = Math.Max(MinReplicates, (int)Math.Ceiling((double)paths / ScrambledSobol.MaxPoints));
        return new(replicates, Math.Max(1, (int)Math.Ceiling((double)paths / (replicates * BlockPaths))));
    }

    /// <summary>Space for one value a path of a block.</summary>
    public static Floats[] NewRow() => new Floats[BlockPaths / Lanes.Count];

    /// <summary>Runs every block. One thread takes a whole replicate in order, so sums do not depend on the thread count.</summary>
    /// <param name="newWorker">Makes one thread's scratch space.</param>
    /// <param name="giveWay">Null shares the idle cores. Otherwise it is called before each block, and may pause the thread.</param>
    /// <param name="cancellation">Checked before each block.</param>
    public void Run(Func<IBlockWorker> newWorker, Action? giveWay, CancellationToken cancellation)
    {
        var (replicates, blocks) = (Replicates, BlocksEach);
        var workers = new IBlockWorker?[Environment.ProcessorCount];
        void RunReplicate(int replicate, int thread)
        {
            for (var block = 0; block < blocks && !cancellation.IsCancellationRequested; block++)
            {
                giveWay?.Invoke();
                (workers[thread] ??= newWorker()).Run(replicate, block);
            }
        }

        if (giveWay is null)
        {
            using var runner = new BlockRunner(replicates);
            runner.Run(replicates, RunReplicate);
        }
        else
        {
            // Threads that pause must hold neither the pool nor a runner's claim on the cores, which calibration needs.
            var taken = -1;
            void Serve(int thread)
            {
                while (Interlocked.Increment(ref taken) is var replicate && replicate < replicates)
                    RunReplicate(replicate, thread);
            }

            var threads = Enumerable.Range(0, Math.Min(workers.Length, replicates)).Select(thread => Task.Factory.StartNew(
                () => Serve(thread), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
            Task.WhenAll(threads).GetAwaiter().GetResult();
        }
        cancellation.ThrowIfCancellationRequested();
    }
}

/// <summary>Simulates blocks of paths on one thread.</summary>
internal interface IBlockWorker
{
    void Run(int replicate, int block);
}
