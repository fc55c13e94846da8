using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Sampling;

/// <summary>How paths are split into independent Sobol scrambles, whose spread gives the standard error.</summary>
internal readonly record struct PathBudget(int Replicates, int BlocksEach)
{
    /// <summary>A block's state stays in the first-level cache.</summary>
    public const int BlockPaths = 256;

    /// <summary>The blocks that one scramble has points for.</summary>
    public const int MaxBlocksEach = ScrambledSobol.MaxPoints / BlockPaths;

    /// <summary>Enough for a standard error good to a fifth, few enough to leave each scramble a long net.</summary>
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

    /// <summary>Runs every block. One thread takes a whole replicate, so sums do not depend on the threads.</summary>
    /// <param name="newWorker">Makes one thread's scratch space.</param>
    /// <param name="giveWay">Null shares the idle cores. Otherwise each block calls it, and it may pause.</param>
    /// <param name="cancellation">Checked before each block.</param>
    public void Run(Func<IBlockWorker> newWorker, Action? giveWay, CancellationToken cancellation)
    {
        var blocks = BlocksEach;
        var work = new SharedWork(giveWay, cancellation);
        using var workers = new ThreadLocal<IBlockWorker>(newWorker);
        work.Run(Replicates, replicate =>
        {
            for (var block = 0; block < blocks; block++)
            {
                work.Checkpoint();
                workers.Value!.Run(replicate, block);
            }
        });
        cancellation.ThrowIfCancellationRequested();
    }
}

/// <summary>Simulates blocks of paths on one thread.</summary>
internal interface IBlockWorker
{
    void Run(int replicate, int block);
}
