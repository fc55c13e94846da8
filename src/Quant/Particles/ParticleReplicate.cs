using System.Runtime.CompilerServices;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Particles.Twin;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Particles;

/// <summary>One independent scramble of the particles, and how they differ from their twins after each step.</summary>
/// <remarks>
/// Particles come in families that share every draw: two that differ in the sign of the rates' own noise, and a twin
/// for each.
/// </remarks>
internal sealed class ParticleReplicate
{
    public const int FamilySize = 2;

    /// <summary>A small block stays in the first-level cache.</summary>
    private const int SmallBlock = 256;

    /// <summary>Once the particles outgrow the caches, long rows stream from memory faster.</summary>
    private const int LargeBlock = 2048, BlocksThatFitTheCache = 8;

    private readonly MoneynessGrid grid;
    private readonly Families[] blocks;
    private readonly StepNormals normals;
    private readonly ParticleHistogram particles, twins;
    private readonly double perParticle;

    // At each node, the particles' less the twins': probability × Q/(½K²C_KK), E[D] and E[DV].
    private readonly double[] flux, mass, variance;

    public ParticleReplicate(Dynamics dynamics, MoneynessGrid grid, BridgePlan plan, int families, int seed, int index)
    {
        var size = Math.Min(families, Math.Clamp(families / BlocksThatFitTheCache, SmallBlock, LargeBlock));
        this.grid = grid;
        perParticle = 1.0 / (FamilySize * families);
        normals = new(size);
        particles = new(size);
        twins = new(size);
        flux = new double[grid.Count];
        mass = new double[grid.Count];
        variance = new double[grid.Count];
        Remainder = new(grid.Count);
        blocks = new Families[families / size];
        for (var b = 0; b < blocks.Length; b++)
        {
            SpotBlock[] Members() => [.. Enumerable.Range(0, FamilySize).Select(_ => new SpotBlock(size))];
            blocks[b] = new(new(plan, size), new(size), Particles: Members(), Twins: Members());
            blocks[b].Draws.Start(seed, index, b * size);
            blocks[b].Variance.Reset(dynamics);
            foreach (var member in blocks[b].Particles)
                member.Reset(dynamics);
        }
    }

    /// <summary>Each node's probability times what the twin leaves of the term, and of the lift as a share.</summary>
    public RatesEffect Remainder { get; }

    public void Advance(ParticleStep step)
    {
        foreach (var block in blocks)
        {
            block.Draws.Next(normals);
            step.Hybrid.AdvanceVariance(block.Variance, normals);
            for (var member = 0; member < FamilySize; member++)
            {
                var sign = member == 0 ? 1 : -1;
                step.Hybrid.AdvanceSpot(block.Particles[member], block.Variance, step.Leverage, normals, sign);
                step.Twin.Advance(block.Twins[member], block.Variance, step.TwinLeverage, normals, sign);
                particles.Add(block.Particles[member], block.Variance, step.Width, step.HybridRates);
                twins.Add(block.Twins[member], block.Variance, step.Width, step.TwinRates);
            }
        }
        particles.Close(step.Growth);
        twins.Close(step.Growth);
        ReadFlux(step.Width);
        Gather(particles.Discount, twins.Discount, mass);
        Gather(particles.Variance, twins.Variance, variance);
    }

    /// <summary>Sets <see cref="Remainder"/>, from sums whose means are known to be zero for the twins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CompareWith(TwinSolution twin)
    {
        for (var k = 0; k < flux.Length; k++)
        {
            Remainder.Term[k] = flux[k] - twin.Effect.Term[k] * mass[k];
            Remainder.Lift[k] = variance[k] / twin.Variance[k] - mass[k];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadFlux(double width)
    {
        for (var k = 0; k < flux.Length; k++)
        {
            var position = (grid.Nodes[k] + MoneynessGrid.Reach) * ParticleHistogram.BinsPerWidth;
            var left = Math.Clamp((int)position, 0, ParticleHistogram.Bins - 2);
            var onLeft = particles.Flux[left] - twins.Flux[left];
            var onRight = particles.Flux[left + 1] - twins.Flux[left + 1];
            flux[k] = 2 * double.Lerp(onLeft, onRight, position - left) * grid.Cells[k] * width * perParticle;
        }
    }

    /// <summary>
    /// Gives each node the bins' difference over its own cell, which reaches halfway to its neighbours.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(double[] ofParticles, double[] ofTwins, double[] byNode)
    {
        var bin = 0;
        double wholeBins = 0, belowCell = 0;
        for (var k = 0; k < byNode.Length; k++)
        {
            var edge = 0.5 * (grid.Nodes[k] + grid.Nodes[Math.Min(k + 1, byNode.Length - 1)]);
            var position = (edge + MoneynessGrid.Reach) * ParticleHistogram.BinsPerWidth + 0.5;
            for (; bin + 1 < position; bin++)
                wholeBins += ofParticles[bin] - ofTwins[bin];
            var belowEdge = wholeBins + (position - bin) * (ofParticles[bin] - ofTwins[bin]);
            byNode[k] = perParticle * (belowEdge - belowCell);
            belowCell = belowEdge;
        }
    }

    private sealed record Families(
        BrownianDraws Draws, VarianceBlock Variance, SpotBlock[] Particles, SpotBlock[] Twins);
}
