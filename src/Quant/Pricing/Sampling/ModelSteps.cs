using LsvStream.Domain.Models;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Sampling;

/// <summary>A published model's SDE step and leverage for each span of a time grid.</summary>
internal sealed class ModelSteps
{
    private const int SpotAndVariance = 2;

    private readonly SdeStep[] steps;
    private readonly LeverageTable[] leverage;

    /// <summary>Steps through the times, each span with its own table of <paramref name="leverage"/>.</summary>
    public ModelSteps(ModelDocument model, double[] times, IEnumerable<LeverageTable> leverage)
    {
        Dynamics = Dynamics.Of(model);
        Times = times;
        this.leverage = [.. leverage];
        steps = [.. times.Skip(1).Select((end, k) => new SdeStep(Dynamics, times[k], end))];
    }

    public Dynamics Dynamics { get; }

    public double[] Times { get; }

    public int Count => steps.Length;

    public RateLoadings Loadings(int step) => steps[step].Loadings;

    /// <summary>Draws for one block, leaving out the rates' factors when both are deterministic.</summary>
    public BrownianDraws NewDraws(BridgePlan bridge) =>
        new(bridge, PathBudget.BlockPaths, Dynamics.HasRates ? StepNormals.Factors : SpotAndVariance);

    public void Advance(int step, PathState paths, StepNormals normals)
    {
        steps[step].AdvanceVariance(paths.Variance, normals);
        steps[step].AdvanceSpot(paths.Spot, paths.Variance, leverage[step], normals);
    }
}

/// <summary>All four factors of one block of paths.</summary>
internal sealed class PathState
{
    public VarianceBlock Variance { get; } = new(PathBudget.BlockPaths);

    public SpotBlock Spot { get; } = new(PathBudget.BlockPaths);

    public void Reset(Dynamics dynamics)
    {
        Variance.Reset(dynamics);
        Spot.Reset(dynamics);
    }
}
