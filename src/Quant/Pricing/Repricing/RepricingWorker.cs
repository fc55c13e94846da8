using System.Runtime.CompilerServices;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Repricing;

/// <summary>Steps a block on the coarse and the fine grid with one Brownian path, hedging along the fine one.</summary>
internal sealed class RepricingWorker(
    ModelSteps coarseSteps, ModelSteps fineSteps, BridgePlan bridge, RepricedExpiry[] expiries, int seed,
    Action blockDone)
    : IBlockWorker
{
    private readonly PathState coarse = new(), fine = new();
    private readonly StepNormals first = new(PathBudget.BlockPaths), second = new(PathBudget.BlockPaths);
    private readonly BrownianDraws draws = fineSteps.NewDraws(bridge);
    private readonly HedgePeriod period = new();
    private readonly Floats[][][] rows =
        [.. expiries.Select(expiry => Enumerable.Range(0, expiry.Rows).Select(_ => PathBudget.NewRow()).ToArray())];

    public void Run(int replicate, int block)
    {
        draws.Start(seed, replicate, block * PathBudget.BlockPaths);
        coarse.Reset(coarseSteps.Dynamics);
        fine.Reset(fineSteps.Dynamics);
        foreach (var expiry in rows)
            Array.ForEach(expiry, Array.Clear);
        period.Open(0, fine);
        for (var node = 1; node <= coarseSteps.Count; node++)
        {
            AdvanceFine(2 * node - 2, first);
            AdvanceFine(2 * node - 1, second);
            Join(first, second);
            coarseSteps.Advance(node - 1, coarse, first);
            for (var e = 0; e < expiries.Length; e++)
            {
                for (var k = 0; node <= expiries[e].Node && k < expiries[e].Hedges.Length; k++)
                    expiries[e].Hedges[k].Earn(period, rows[e].AsSpan(k * OptionHedge.Gains));
                if (node == expiries[e].Node)
                    expiries[e].Settle(replicate, block, coarse.Spot, fine.Spot, rows[e]);
            }
            period.Open(coarseSteps.Times[node], fine);
        }
        blockDone();
    }

    /// <summary>Leaves in <paramref name="first"/> the normals of one step that spans both halves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Join(StepNormals first, StepNormals second)
    {
        for (var factor = 0; factor < StepNormals.Factors; factor++)
        {
            Floats[] a = first.Rows[factor], b = second.Rows[factor];
            for (var i = 0; i < a.Length; i++)
                a[i] = (a[i] + b[i]) * MathF.Sqrt(0.5f);
        }
    }

    private void AdvanceFine(int step, StepNormals normals)
    {
        draws.Next(normals);
        fineSteps.Advance(step, fine, normals);
        period.Add(fine);
    }
}
