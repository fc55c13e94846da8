using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Sampling;

/// <summary>How paths are split into independent Sobol scrambles, whose spread gives the standard error.</summary>
internal readonly record struct PathBudget(int Replicates, int BlocksEach)
{
    /// <summary>A block's state stays in the first-level cache.</summary>
    public const int BlockPaths = 256;

    /// <summary>Enough for a standard error good to a fifth of itself, few enough to leave each scramble a long net.</summary>
    private const int MinReplicates = 16;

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
    /// <param name="scheduler">Whose threads to use; null shares the idle cores.</param>
    /// <param name="cancellation">Checked before each block.</param>
    public void Run(Func<IBlockWorker> newWorker, TaskScheduler? scheduler, CancellationToken cancellation)
    {
        var blocks = BlocksEach;
        IBlockWorker RunReplicate(int replicate, IBlockWorker worker)
        {
            for (var block = 0; block < blocks && !cancellation.IsCancellationRequested; block++)
                worker.Run(replicate, block);
            return worker;
        }

        if (scheduler is null)
        {
            using var runner = new BlockRunner(Replicates);
            var workers = new IBlockWorker?[runner.Workers];
            runner.Run(Replicates, (replicate, worker) => RunReplicate(replicate, workers[worker] ??= newWorker()));
        }
        else
        {
            var options = new ParallelOptions { TaskScheduler = scheduler };
            Parallel.For(0, Replicates, options, newWorker, (replicate, _, worker) => RunReplicate(replicate, worker), _ => { });
        }
        cancellation.ThrowIfCancellationRequested();
    }
}

/// <summary>Simulates blocks of paths on one thread.</summary>
internal interface IBlockWorker
{
    void Run(int replicate, int block);
}
