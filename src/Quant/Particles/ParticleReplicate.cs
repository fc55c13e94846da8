using System.Runtime.CompilerServices;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Particles;

/// <summary>One independent scramble of the particles, and its estimates after each step.</summary>
/// <remarks>
/// Particles come in families that share every draw: two four-factor particles that differ in the sign of the rates' own
/// noise, and their two-factor twin.
/// </remarks>
internal sealed class ParticleReplicate
{
    // A small block stays in the first-level cache. Once the particles outgrow the caches, long rows stream from memory faster.
    private const int SmallBlock = 256, LargeBlock = 2048;
    private readonly MoneynessGrid grid;
    private readonly Family[] blocks;
    private readonly StepNormals normals;
    private readonly ParticleHistogram histogram;
    private readonly HybridSums[] bins = new HybridSums[ParticleHistogram.Bins];
    private readonly double[] q = new double[ParticleHistogram.Bins];
    private readonly int particles;

    public ParticleReplicate(Dynamics dynamics, MoneynessGrid grid, BridgePlan plan, int families, int seed, int index)
    {
        var size = Math.Min(families, Math.Clamp(families / 8, SmallBlock, LargeBlock));
        (this.grid, particles, normals, histogram) = (grid, 2 * families, new(size), new(size));
        (Term, VarianceLift) = (new double[grid.Count], new double[grid.Count]);
        blocks = new Family[families / size];
        for (var b = 0; b < blocks.Length; b++)
        {
            var block = blocks[b] = new(new(plan, size), new(size), new(size), new(size), new(size));
            block.Draws.Start(seed, index, b * size);
            block.Variance.Reset(dynamics);
            block.Plus.Reset(dynamics);
            block.Minus.Reset(dynamics);
        }
    }

    /// <summary>Each node's probability times Q/(½K²C_KK).</summary>
    public double[] Term { get; }

    /// <summary>Each node's probability times the relative rise of E[V|y] from the two-factor model to the four-factor one.</summary>
    public double[] VarianceLift { get; }

    public void Advance(ParticleStep step)
    {
        histogram.Clear();
        foreach (var block in blocks)
        {
            block.Draws.Next(normals);
            step.Twin.AdvanceVariance(block.Variance, normals);
            step.Twin.AdvanceSpot(block.Twin, block.Variance, step.TwinLeverage, normals);
            step.Hybrid.AdvanceSpot(block.Plus, block.Variance, step.HybridLeverage, normals, 1);
            step.Hybrid.AdvanceSpot(block.Minus, block.Variance, step.HybridLeverage, normals, -1);
            histogram.AddTwin(block.Twin, block.Variance, step);
            histogram.AddHybrid(block.Plus, block.Variance, step);
            histogram.AddHybrid(block.Minus, block.Variance, step);
        }
        for (var b = 0; b < bins.Length; b++)
            bins[b] = histogram.Hybrid(b);
        EstimateTerm(step.Width);
        EstimateVarianceLift(step.ConditionalVariance);
    }

    /// <summary>Q/K = E[D 1{y ≥ k} (e^(y−k) δᶠ − δᵈ)], with the controls E[D δᵈ] = 0 and E[D eʸ δᶠ] = 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EstimateTerm(double width)
    {
        double ratio = Math.Exp(width / ParticleHistogram.BinsPerWidth), growth = Math.Exp(-MoneynessGrid.Reach * width);
        double discount = 0, discountedSpot = 0, domestic = 0, foreign = 0;
        for (var b = 0; b < bins.Length; b++, growth *= ratio)
        {
            (discount, discountedSpot) = (discount + bins[b].Discount, discountedSpot + bins[b].Discount * growth);
            (domestic, foreign) = (domestic + bins[b].Domestic, foreign + bins[b].Foreign);
        }

        // Each sum runs in from its own end of the grid, where rounding would otherwise swamp it.
        double domesticMean = domestic / discount, foreignMean = foreign / discountedSpot;
        var centre = bins.Length / 2;
        for (var side = -1; side <= 1; side += 2)
        {
            var inwards = side > 0 ? 1 / ratio : ratio;
            (growth, domestic, foreign) = (Math.Exp(side * MoneynessGrid.Reach * width), 0, 0);
            for (var b = centre + side * centre; b != centre - side; b -= side, growth *= inwards)
            {
                var d = bins[b].Domestic - domesticMean * bins[b].Discount;
                var f = bins[b].Foreign - foreignMean * bins[b].Discount * growth;
                q[b] = side * ((foreign + 0.5 * f) / growth - domestic - 0.5 * d);
                (domestic, foreign) = (domestic + d, foreign + f);
            }
        }
        for (var k = 0; k < Term.Length; k++)
        {
            var position = (grid.Nodes[k] + MoneynessGrid.Reach) * ParticleHistogram.BinsPerWidth;
            var left = Math.Clamp((int)position, 0, q.Length - 2);
            Term[k] = 2 * double.Lerp(q[left], q[left + 1], position - left) * grid.Cells[k] * width / particles;
        }
    }

    /// <summary>E[D (V/E₂ − 1)] by node, less the twins' value of the same, which is zero but for noise and step bias.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EstimateVarianceLift(double[] conditionalVariance)
    {
        Array.Clear(VarianceLift);
        var (z, share) = (grid.Nodes, 1.0 / particles);
        for (int b = 0, left = 0; b < bins.Length; b++)
        {
            var at = ParticleHistogram.Z(b);
            while (left < z.Length - 2 && z[left + 1] < at)
                left++;
            var twin = histogram.Twin(b);
            var onRight = (at - z[left]) / (z[left + 1] - z[left]);
            var expected = double.Lerp(conditionalVariance[left], conditionalVariance[left + 1], onRight);
            var lift = share * ((bins[b].Variance - 2 * twin.Variance) / expected - (bins[b].Discount - 2 * twin.Count));
            VarianceLift[left] += lift * (1 - onRight);
            VarianceLift[left + 1] += lift * onRight;
        }
    }

    private sealed record Family(BrownianDraws Draws, VarianceBlock Variance, SpotBlock Twin, SpotBlock Plus, SpotBlock Minus);
}
