using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Products.Payoffs;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>Simulates one block of paths at a time, and keeps a row of them for each observable.</summary>
internal sealed class ScenarioBlock
{
    private readonly ScenarioPlan plan;
    private readonly Floats[][] rows;
    private readonly PathState paths = new();
    private readonly PathNoise noise = new();
    private readonly StepNormals normals = new(PathBudget.BlockPaths);
    private readonly BrownianDraws draws;
    private readonly StepSkew skew;
    private readonly StepInterior interior;
    private readonly RunningRange range;

    public ScenarioBlock(ScenarioPlan plan)
    {
        this.plan = plan;
        rows = [.. Enumerable.Range(0, plan.Rows).Select(_ => PathBudget.NewRow())];
        draws = plan.Steps.NewDraws(plan.Bridge);
        skew = new(paths, plan.Steps.Dynamics.Variance);
        interior = new(paths, skew, noise);
        range = new(skew, noise);
    }

    /// <summary>The rows that a payoff reads. Each simulation refills them.</summary>
    public Floats[][] RowsOf(IEnumerable<Observable> observables) =>
        [.. observables.Select(observable => rows[plan.RowOf(observable)])];

    /// <summary>Fills the rows of some of the plan's <paramref name="instants"/>, given in order.</summary>
    public void Simulate(ObservedInstant[] instants, int seed, int replicate, int block, IStepRecorder? tape = null)
    {
        draws.Start(seed, replicate, block * PathBudget.BlockPaths);
        noise.Start(seed, replicate, block * PathBudget.BlockPaths);
        paths.Reset(plan.Steps.Dynamics);
        skew.Reset();
        range.Reset();
        var times = plan.Steps.Times;
        var next = 0;
        for (var step = 0; next < instants.Length; step++)
        {
            bool IsDue() => next < instants.Length && instants[next].Time < times[step + 1] + TimeGrid.Tolerance;
            var watching = times[step] < plan.WatchUntil;
            if (IsDue())
                interior.Open(step, times[step], times[step + 1]);
            draws.Next(normals);
            skew.Open(plan.Leverage[step]);
            tape?.Open(step, paths);
            plan.Steps.Advance(step, paths, normals);
            skew.Close(times[step + 1] - times[step]);
            tape?.Close(step, paths, normals, skew);
            if (watching)
                range.Open(step);
            for (; IsDue(); next++)
                instants[next].Observe(interior, range, rows);
            if (watching)
                range.Close(paths.Spot.LogMoneyness, plan.LogForwards[step + 1]);
        }
    }
}

/// <summary>Is shown a block of paths before and after each of its steps.</summary>
internal interface IStepRecorder
{
    void Open(int step, PathState paths);

    void Close(int step, PathState paths, StepNormals normals, StepSkew skew);
}
