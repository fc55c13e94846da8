using LsvStream.Quant.Backward.Stepping;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Backward;

/// <summary>Packs solves of one shape into the lanes of batches, and shares the batches between the cores.</summary>
internal static class BackwardSolver
{
    public static void Run(IEnumerable<Solve> solves, SharedWork work)
    {
        var batches = Batches(solves);
        work.Run(batches.Length, index =>
        {
            using var batch = new Batch(batches[index]);
            batch.Run(work.Checkpoint);
            foreach (var (lane, solve) in batches[index].Index())
                solve.Finish(batch.Lanes[lane].Value);
        });
    }

    /// <summary>The longest come first, so that the cores finish together.</summary>
    public static Solve[][] Batches(IEnumerable<Solve> solves) =>
    [
        .. solves.GroupBy(solve => solve.Grid.Shape)
            .OrderByDescending(group => group.Key.Work)
            .SelectMany(group => group.Chunk(Lanes.Count)),
    ];
}
