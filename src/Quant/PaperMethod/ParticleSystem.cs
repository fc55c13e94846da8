using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.PaperMethod;

/// <summary>
/// All the particles of Algorithm 1, in blocks whose sums are added in order whatever the thread count.
/// </summary>
internal sealed class ParticleSystem : IDisposable
{
    /// <summary>Large enough to pay for a sort, and small enough for the second-level cache.</summary>
    private const int BlockSize = 2048;

    private readonly Dynamics dynamics;
    private readonly ParticleBlock[] blocks;
    private readonly ParticleSums[] scratch;
    private readonly BlockRunner runner;
    private readonly NodeSums[][] blockSums;

    public ParticleSystem(Dynamics dynamics, double[] times, ParticleOptions options)
    {
        var plan = new BridgePlan(times, [times.Length - 1], quasiRandom: false);
        var firsts = Enumerable.Range(0, (options.Count + BlockSize - 1) / BlockSize).Select(b => b * BlockSize);
        ParticleBlock Block(int first) =>
            new(dynamics, plan, options, first, Math.Min(BlockSize, options.Count - first));
        blocks = [.. firsts.Select(Block)];
        this.dynamics = dynamics;
        runner = new(blocks.Length);
        scratch = [.. Enumerable.Range(0, runner.Workers).Select(_ => new ParticleSums(BlockSize))];
        blockSums = [.. blocks.Select(_ => new NodeSums[SliceGrid.Count])];
    }

    /// <summary>Evolves both systems over a step, and sums them at the strikes of its end.</summary>
    public NodeSums[] Advance(
        double start, double end, LeverageTable leverage, LeverageTable twinLeverage, SliceGrid grid)
    {
        SdeStep hybrid = new(dynamics, start, end), twoFactor = new(dynamics.TwoFactor(), start, end);
        double domestic = dynamics.DomesticRate.Forward(end);
        double foreign = dynamics.ForeignRate.Forward(end);
        runner.Run(blocks.Length, (b, worker) =>
        {
            blocks[b].Advance(hybrid, leverage, twoFactor, twinLeverage);
            scratch[worker].Take(blocks[b], grid, domestic, foreign, blockSums[b]);
        });
        var total = new NodeSums[SliceGrid.Count];
        foreach (var sums in blockSums)
        {
            for (var j = 0; j < total.Length; j++)
                total[j] += sums[j];
        }
        return total;
    }

    public void Dispose() => runner.Dispose();
}
