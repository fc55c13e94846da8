using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing.Valuation;

/// <summary>Paths for a payoff to learn from, which are independent of those that value it.</summary>
internal sealed class TrainingPaths(Payoff payoff, ScenarioPlan plan, int seed, Floats[][][] blocks) : IBlockWorker
{
    /// <summary>One is drawn for this many of the budget's: a rule's error costs only at second order.</summary>
    private const int BudgetPathsEach = 8;

    /// <summary>All of them stay in memory: at most this many numbers, of four bytes each.</summary>
    private const int MaxNumbers = 16 << 20;

    /// <summary>Fewer paths than these blocks hold would not pin a regression down.</summary>
    private const int LeastBlocks = 16;

    /// <summary>One thread takes a whole scramble, so there are enough for several.</summary>
    private const int Scrambles = 4;

    private readonly ScenarioBlock scenarios = new(plan);

    /// <summary>Blocks of paths, each with a row for every observable of the payoff.</summary>
    public static Floats[][][] For(
        Payoff payoff, ScenarioPlan plan, PathBudget valuing, int seed, Action? giveWay, CancellationToken cancellation)
    {
        var paths = Math.Min(valuing.Paths / BudgetPathsEach, MaxNumbers / payoff.Observables.Length);
        var blocksEach = Math.Max(LeastBlocks, paths / PathBudget.BlockPaths) / Scrambles;
        var budget = new PathBudget(Scrambles, Math.Min(blocksEach, PathBudget.MaxBlocksEach));
        var blocks = new Floats[budget.Replicates * budget.BlocksEach][][];
        budget.Run(() => new TrainingPaths(payoff, plan, seed, blocks), giveWay, cancellation);
        return blocks;
    }

    public void Run(int replicate, int block)
    {
        // Valuation numbers its scrambles from 0 up.
        scenarios.Simulate(plan.Instants, seed, ~replicate, block);
        blocks[block * Scrambles + replicate] = Array.ConvertAll(scenarios.RowsOf(payoff.Observables), row => row[..]);
    }
}
