using System.Collections.Concurrent;
using System.Numerics;
using LsvStream.Domain.Models;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Pricing.Valuation;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing.Marking;

/// <summary>Plain means of payoffs, for the figures beside a mark. It may be used from many threads.</summary>
/// <remarks>
/// Every call steps through one model's times with the same draws, so that a difference of two has little noise. No
/// error is estimated, which lets all the paths form one Sobol net: far more even than many short ones.
/// </remarks>
/// <param name="gridModel">Chooses the times.</param>
/// <param name="effort">The seed, and how to share the processor.</param>
/// <param name="pathsForEach">One path is used for this many of the effort's.</param>
internal sealed class PlainPaths(ModelDocument gridModel, PricingEffort effort, int pathsForEach)
{
    /// <summary>Bounds the memory of the observed rows.</summary>
    private const int PayoffsASimulation = 256;

    /// <summary>Fewer paths than these blocks hold would not fill the net's leading dimensions.</summary>
    private const int LeastBlocks = 8;

    // A grid ends at so many years times a power of the growth, so that no trade moves another's paths. The net's
    // leading dimensions are spread over the whole grid, so a short trade needs a short one.
    private const double ShortestGrid = 1.3, GridGrowth = 4;

    private readonly TimeGrid grid = MarkingGrid.For(gridModel, effort.Paths);
    private readonly int blocks = Math.Max(LeastBlocks, effort.Paths / pathsForEach / PathBudget.BlockPaths);

    /// <summary>The end of the grid that serves a horizon.</summary>
    public static double GridEnd(double horizon) =>
        ShortestGrid * Math.Pow(GridGrowth, Math.Max(0, Math.Ceiling(Math.Log(horizon / ShortestGrid, GridGrowth))));

    /// <summary>Each payoff's mean on a model; null where the paths overflowed.</summary>
    /// <param name="model">The model to simulate.</param>
    /// <param name="payoffs">The payoffs.</param>
    /// <param name="retime">Brings each time of the grid forward a little, keeping its draws.</param>
    public Dictionary<Payoff, double?> Means(
        ModelDocument model, IEnumerable<Payoff> payoffs, Func<double, double>? retime = null)
    {
        var means = new Dictionary<Payoff, double?>();
        foreach (var group in payoffs.GroupBy(payoff => GridEnd(payoff.Horizon)))
        {
            var spread = new SpotSpread(model);
            var times = grid.Times(gridModel, group.Key);
            var bridge = TimeGrid.Bridge(times);
            double[] stepped = retime is null ? times : [.. times[..^1].Select(retime), times[^1]];
            ScenarioPlan Plan(IEnumerable<Payoff> of) =>
                new(model, spread, stepped, of.SelectMany(payoff => payoff.Observables), bridge);
            foreach (var learner in group.Where(payoff => payoff is ILearnsFromPaths))
                Teach(learner, Plan([learner]));
            foreach (var chunk in group.Chunk(PayoffsASimulation))
            {
                foreach (var (k, mean) in Simulate(Plan(chunk), chunk).Index())
                    means[chunk[k]] = double.IsFinite(mean) ? mean : null;
            }
        }
        return means;
    }

    private void Teach(Payoff learner, ScenarioPlan plan) => ((ILearnsFromPaths)learner).Learn(TrainingPaths.For(
        learner, plan, PathBudget.Of(effort.Paths), effort.Seed, effort.GiveWay, effort.Cancellation));

    /// <summary>Each block has its own sums, added in order, so the means do not depend on the threads.</summary>
    private IEnumerable<double> Simulate(ScenarioPlan plan, Payoff[] payoffs)
    {
        var sums = new double[blocks][];
        var idle = new ConcurrentBag<Worker>();
        var work = effort.Work;
        work.Run(blocks, block =>
        {
            work.Checkpoint();
            var worker = idle.TryTake(out var free) ? free : new(plan, payoffs);
            sums[block] = worker.Sums(effort.Seed, block);
            idle.Add(worker);
        });
        return payoffs.Select((_, k) => sums.Sum(block => block[k]) / (blocks * PathBudget.BlockPaths));
    }

    private sealed class Worker
    {
        private readonly ScenarioPlan plan;
        private readonly Payoff[] payoffs;
        private readonly ScenarioBlock scenarios;
        private readonly Floats[][][] inputs;
        private readonly Floats[] values = PathBudget.NewRow();

        public Worker(ScenarioPlan plan, Payoff[] payoffs)
        {
            this.plan = plan;
            this.payoffs = payoffs;
            scenarios = new(plan);
            inputs = Array.ConvertAll(payoffs, payoff => scenarios.RowsOf(payoff.Observables));
        }

        public double[] Sums(int seed, int block)
        {
            var (net, blockOfNet) = Math.DivRem(block, PathBudget.MaxBlocksEach);
            scenarios.Simulate(plan.Instants, seed, net, blockOfNet);
            var sums = new double[payoffs.Length];
            for (var k = 0; k < sums.Length; k++)
            {
                payoffs[k].Evaluate(inputs[k], scale: 1, values);
                foreach (var register in values)
                    sums[k] += Vector.Sum(register);
            }
            return sums;
        }
    }
}
