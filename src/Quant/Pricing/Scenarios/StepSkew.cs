using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.Pricing.Sampling;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>Gives back to a step the skew that freezing the leverage takes out, so that steps can be long.</summary>
internal sealed class StepSkew(PathState paths, HestonParameters heston)
{
    /// <summary>β = ∂ ln α / ∂y where the step began.</summary>
    public Floats[] Skew { get; } = PathBudget.NewRow();

    /// <summary>v, the variance of ln S over the step.</summary>
    public Floats[] Variance { get; } = PathBudget.NewRow();

    /// <summary>√v.</summary>
    public Floats[] Deviation { get; } = PathBudget.NewRow();

    /// <summary>∂v / ∂y, through both the leverage and the variance's correlation with spot.</summary>
    public Floats[] VarianceSlope { get; } = PathBudget.NewRow();

    /// <summary>M, the sum of the steps' random moves and of Milstein's terms.</summary>
    public Floats[] RandomMove { get; } = PathBudget.NewRow();

    /// <summary>Q, the sum of each v and of what Milstein's term added to the square of its move.</summary>
    public Floats[] MoveVariance { get; } = PathBudget.NewRow();

    /// <summary>N, the sum of each step's V less its mean.</summary>
    public Floats[] FactorSurprise { get; } = PathBudget.NewRow();

    public void Reset()
    {
        Array.Clear(FactorSurprise);
        Array.Clear(RandomMove);
        Array.Clear(MoveVariance);
    }

    /// <summary>Call before the paths step.</summary>
    public void Open(StepLeverage leverage) => leverage.Skew.Read(paths.Spot.LogMoneyness, Skew);

    /// <summary>Adds Milstein's term, ½β(m² − v), where m is the step's random move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close(double dt)
    {
        var y = paths.Spot.LogMoneyness;
        var leverage = paths.Spot.Leverage;
        var integral = paths.Variance.Integral;
        var shock = paths.Variance.SpotShock;
        var covariance = All(heston.Rho * paths.Variance.Xi * dt);
        for (var i = 0; i < y.Length; i++)
        {
            var move = leverage[i] * shock[i];
            var variance = leverage[i] * leverage[i] * integral[i];
            var milstein = Skew[i] * 0.5f * (move * move - variance);
            y[i] += milstein;
            RandomMove[i] += move + milstein;
            MoveVariance[i] += MulAdd(milstein, move + move + milstein, variance);
            FactorSurprise[i] += paths.Variance.Innovation[i];
            Deviation[i] = Sqrt(variance);
            Variance[i] = variance;
            VarianceSlope[i] = MulAdd(Skew[i] * 2f, variance, leverage[i] * covariance);
        }
    }
}
