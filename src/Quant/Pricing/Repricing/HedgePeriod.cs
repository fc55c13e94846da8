using System.Runtime.CompilerServices;
using LsvStream.Quant.Pricing.Sampling;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Pricing.Repricing;

/// <summary>
/// The state at which hedges were last set, and three martingale moves since, weighted by discounted spot.
/// </summary>
internal sealed class HedgePeriod
{
    private readonly Floats[] weight = PathBudget.NewRow(), logReturn = PathBudget.NewRow();

    public double Start { get; private set; }

    public Floats[] LogMoneyness { get; } = PathBudget.NewRow();

    public Floats[] Variance { get; } = PathBudget.NewRow();

    /// <summary>M = ∫α√V dW.</summary>
    public Floats[] Spot { get; } = PathBudget.NewRow();

    /// <summary>M² less its quadratic variation.</summary>
    public Floats[] Square { get; } = PathBudget.NewRow();

    /// <summary>The surprises in V.</summary>
    public Floats[] VarianceMove { get; } = PathBudget.NewRow();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Open(double time, PathState paths)
    {
        Start = time;
        paths.Spot.LogMoneyness.CopyTo(LogMoneyness, 0);
        paths.Variance.Value.CopyTo(Variance, 0);
        for (var i = 0; i < weight.Length; i++)
        {
            weight[i] = Exp(LogMoneyness[i] + paths.Spot.LogDiscount[i]);
            logReturn[i] = Spot[i] = Square[i] = VarianceMove[i] = Floats.Zero;
        }
    }

    /// <summary>Takes in the step that the paths have just made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(PathState paths)
    {
        Floats[] leverage = paths.Spot.Leverage, shock = paths.Variance.SpotShock, integral = paths.Variance.Integral;
        for (var i = 0; i < weight.Length; i++)
        {
            var move = leverage[i] * shock[i];
            var square = weight[i]
                * (move * MulAdd(logReturn[i], All(2f), move) - leverage[i] * leverage[i] * integral[i]);
            logReturn[i] += move;
            Spot[i] += MulAdd(weight[i], move, square * 0.5f);
            Square[i] += square;
            VarianceMove[i] = MulAdd(weight[i], paths.Variance.Innovation[i], VarianceMove[i]);
        }
    }
}
