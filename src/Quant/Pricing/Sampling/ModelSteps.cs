using LsvStream.Domain.Models;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Sampling;

/// <summary>A published model's SDE step and leverage for each span of a time grid.</summary>
internal sealed class ModelSteps
{
    private readonly (SdeStep Step, LeverageTable Leverage)[] steps;

    public ModelSteps(ModelDocument model, double[] times)
    {
        (Dynamics, Times) = (Dynamics.Of(model), times);
        steps = new (SdeStep, LeverageTable)[times.Length - 1];
        var slices = model.Leverage.Slices;
        var slice = 0;
        LeverageTable? table = null;
        for (var k = 0; k < steps.Length; k++)
        {
            for (; slice + 1 < slices.Length && slices[slice + 1].Time <= times[k] + TimeGrid.Tolerance; slice++)
                table = null;
            table ??= LeverageTable.Of(slices[slice], model.Leverage.Interpolation, model.Spot);

            // A slice is fixed in spot while the forward drifts, so the step reads it as at its own middle.
            var growth = Math.Log(model.Forward(0.5 * (times[k] + times[k + 1])) / model.Spot);
            steps[k] = (new SdeStep(Dynamics, times[k], times[k + 1]), table.AfterForwardMove(growth));
        }
    }

    public Dynamics Dynamics { get; }

    public double[] Times { get; }

    public int Count => steps.Length;

    public void Advance(int step, PathState paths, StepNormals normals)
    {
        steps[step].Step.AdvanceVariance(paths.Variance, normals);
        steps[step].Step.AdvanceSpot(paths.Spot, paths.Variance, steps[step].Leverage, normals);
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
