using LsvStream.Domain.Models;
using LsvStream.Quant.ShortRates;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.PaperMethod;

/// <summary>All the particles of Algorithm 1, in blocks whose sums are added in order whatever the thread count.</summary>
internal sealed class ParticleSystem : IDisposable
{
    private const int BlockSize = 2048;

    private readonly Dynamics dynamics;
    private readonly ParticleBlock[] blocks;
    private readonly ParticleSums[] scratch;
    private readonly BlockRunner runner;
    private readonly NodeSums[][] blockSums;

    public ParticleSystem(Dynamics dynamics, double[] times, ParticleOptions options)
    {
        var plan = new BridgePlan(times, [times.Length - 1], quasiRandom: false);
        blocks = [.. Enumerable.Range(0, (options.Count + BlockSize - 1) / BlockSize).Select(
            b => new ParticleBlock(dynamics, plan, options, b * BlockSize, Math.Min(BlockSize, options.Count - b * BlockSize)))];
        (this.dynamics, runner) = (dynamics, new(blocks.Length));
        scratch = [.. Enumerable.Range(0, runner.Workers).Select(_ => new ParticleSums(BlockSize))];
        blockSums = [.. blocks.Select(_ => new NodeSums[SliceGrid.Count])];
    }

    /// <summary>The CIR forward, which the shift takes from a factor to leave the rate less its curve's forward.</summary>
    public static double CirForward(CirParameters? cir, double time) => cir is null ? 0 : CirBond.Forward(cir, time);

    /// <summary>Evolves both systems over a step, and sums them at the strikes of its end.</summary>
    public NodeSums[] Advance(double start, double end, LeverageTable leverage, LeverageTable twinLeverage, SliceGrid grid)
    {
        SdeStep hybrid = new(dynamics, start, end), twoFactor = new(dynamics.TwoFactor, start, end);
        double domestic = CirForward(dynamics.Domestic, end), foreign = CirForward(dynamics.Foreign, end);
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
