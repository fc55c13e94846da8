using System.Runtime.CompilerServices;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Simulation;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Pricing.Response;

/// <summary>Records the partial derivatives of each step of a block of paths, which every payoff shares.</summary>
/// <remarks>
/// A step adds αs − ½α²I + ½βα²(s² − I) to y, where s is ∫√V dW and I is ∫V dt. Its bridge, and the foreign rate's
/// quanto drift, go with its deviation α√I.
/// </remarks>
internal sealed class PathTape(ResponsePlan plan) : IStepRecorder
{
    private readonly VarianceBlock[] up = NewBlocks(plan), down = NewBlocks(plan);
    private readonly StepNormals scratch = new(PathBudget.BlockPaths);

    public TapedStep[] Steps { get; } = Array.ConvertAll(plan.Cells, _ => new TapedStep(plan.Moves.Length));

    public void Open(int step, PathState paths)
    {
        var taped = Steps[step];
        plan.Cells[step].Locate(
            paths.Spot.LogMoneyness, taped.Cells, taped.LevelSlope.Scalars(), taped.SkewSlope.Scalars());
        plan.Quanto?[step].Write(paths.Spot.ForeignFactor, taped.Quanto);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close(int step, PathState paths, StepNormals normals, StepSkew skew)
    {
        var taped = Steps[step];
        var alpha = paths.Spot.Leverage;
        var beta = skew.Skew;
        var shock = paths.Variance.SpotShock;
        var integral = paths.Variance.Integral;
        for (var i = 0; i < alpha.Length; i++)
        {
            var surprise = alpha[i] * MulAdd(shock[i], shock[i], -integral[i]);
            taped.PerLevel[i] = MulAdd(beta[i], surprise, shock[i] - alpha[i] * integral[i]);
            taped.PerSkew[i] = surprise * alpha[i] * 0.5f;
            taped.Root[i] = Sqrt(integral[i]);
        }
        for (var move = 0; move < up.Length; move++)
        {
            plan.Moves[move].Up.Advance(step, up[move], normals, scratch);
            plan.Moves[move].Down.Advance(step, down[move], normals, scratch);
            Compare(paths, beta, move, taped);
        }
    }

    private static VarianceBlock[] NewBlocks(ResponsePlan plan) =>
        Array.ConvertAll(plan.Moves, _ => new VarianceBlock(PathBudget.BlockPaths));

    /// <summary>The step's move and deviation at a parameter's upper value, less those at its lower.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Compare(PathState paths, Floats[] beta, int move, TapedStep taped)
    {
        var alpha = paths.Spot.Leverage;
        var shock = paths.Variance.SpotShock;
        var upper = up[move];
        var lower = down[move];
        var ofMove = taped.MoveChanges[move];
        var ofDeviation = taped.DeviationChanges[move];
        for (var i = 0; i < alpha.Length; i++)
        {
            var perShock = alpha[i] * MulAdd(beta[i] * alpha[i], shock[i], Floats.One);
            var perIntegral = alpha[i] * alpha[i] * MulAdd(beta[i], All(-0.5f), All(-0.5f));
            var ofIntegral = perIntegral * (upper.Integral[i] - lower.Integral[i]);
            ofMove[i] = MulAdd(perShock, upper.SpotShock[i] - lower.SpotShock[i], ofIntegral);
            ofDeviation[i] = alpha[i] * (Sqrt(upper.Integral[i]) - Sqrt(lower.Integral[i]));
        }
    }
}

/// <summary>One step of a block of paths. α is the leverage's level, and β its skew.</summary>
internal sealed class TapedStep(int moves)
{
    /// <summary>The cell in which each path read its leverage.</summary>
    public int[] Cells { get; } = new int[PathBudget.BlockPaths];

    /// <summary>∂α/∂y where the step began.</summary>
    public Floats[] LevelSlope { get; } = PathBudget.NewRow();

    /// <summary>∂β/∂y there.</summary>
    public Floats[] SkewSlope { get; } = PathBudget.NewRow();

    /// <summary>The derivative of the step's move in α.</summary>
    public Floats[] PerLevel { get; } = PathBudget.NewRow();

    /// <summary>Its derivative in β.</summary>
    public Floats[] PerSkew { get; } = PathBudget.NewRow();

    /// <summary>√I, the derivative of the step's deviation in α.</summary>
    public Floats[] Root { get; } = PathBudget.NewRow();

    /// <summary>The derivative of the next foreign factor in the step's deviation.</summary>
    public Floats[] Quanto { get; } = PathBudget.NewRow();

    /// <summary>What each <see cref="VarianceMove"/> adds to the step's move.</summary>
    public Floats[][] MoveChanges { get; } = [.. Enumerable.Range(0, moves).Select(_ => PathBudget.NewRow())];

    /// <summary>What each adds to the step's deviation.</summary>
    public Floats[][] DeviationChanges { get; } = [.. Enumerable.Range(0, moves).Select(_ => PathBudget.NewRow())];
}
