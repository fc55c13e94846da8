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

    /// <summary>Call before the paths step.</summary>
    public void Open(StepLeverage leverage) => leverage.Skew.Read(paths.Spot.LogMoneyness, Skew);

    /// <summary>Adds Milstein's term, ½β(M² − v), where M is the step's random move.</summary>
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
            y[i] = MulAdd(Skew[i] * 0.5f, move * move - variance, y[i]);
            Deviation[i] = Sqrt(variance);
            Variance[i] = variance;
            VarianceSlope[i] = MulAdd(Skew[i] * 2f, variance, leverage[i] * covariance);
        }
    }
}
