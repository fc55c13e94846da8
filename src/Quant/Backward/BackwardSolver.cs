using LsvStream.Quant.Backward.Stepping;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Backward;

/// <summary>Packs solves of one shape into the lanes of batches, and shares the batches between the cores.</summary>
internal static class BackwardSolver
{
    public static void Run(IEnumerable<Solve> solves, SharedWork work)
    {
        // The longest go first, so that the cores finish together.
        Solve[][] batches =
        [
            .. solves.GroupBy(solve => solve.Grid.Shape)
                .OrderByDescending(group => group.Key.Work)
                .SelectMany(group => group.Chunk(Lanes.Count)),
        ];
        work.Run(batches.Length, index =>
        {
            using var batch = new Batch(batches[index]);
            foreach (var (lane, value) in batch.Run(work.Checkpoint).Index())
                batches[index][lane].Finish(value);
        });
    }
}
