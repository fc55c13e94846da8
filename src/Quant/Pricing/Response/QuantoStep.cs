using System.Runtime.CompilerServices;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.ShortRates;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Response;

/// <summary>How spot's vol reaches later spots through the foreign rate, whose drift holds their covariance.</summary>
/// <param name="Factor">The foreign factor's step.</param>
/// <param name="Correlation">Of that step with spot's.</param>
/// <param name="Kept">The share of a rise in the factor that is left at the step's end.</param>
/// <param name="OnStart">What y gains over the step for each unit of the factor at its start.</param>
/// <param name="OnSurprise">What it gains for each unit by which the factor ends above its mean.</param>
internal sealed record QuantoStep(SquareRootStep Factor, float Correlation, float Kept, float OnStart, float OnSurprise)
{
    /// <summary>One for each step; null where the foreign rate has no such drift.</summary>
    public static QuantoStep[]? Along(ModelSteps model)
    {
        if (model.Dynamics is not { Foreign: { } cir, Correlation.SpotForeign: not 0 })
            return null;
        QuantoStep Over(double dt, int step) => new(
            new(cir.Kappa, cir.Theta, cir.Xi, dt),
            model.Loadings(step).SpotForeign,
            Kept: (float)Math.Exp(-cir.Kappa * dt),
            OnStart: (float)-MeanReversion.DecayedTime(cir.Kappa, dt),
            OnSurprise: (float)(-0.5 * dt));
        return [.. model.Times.Zip(model.Times.Skip(1), (start, end) => end - start).Select(Over)];
    }

    /// <summary>Writes the derivative of each path's next factor in the deviation of spot's step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Floats[] factor, Floats[] result)
    {
        for (var i = 0; i < result.Length; i++)
        {
            Factor.Shock(factor[i], Floats.Zero, out _, out var deviation);
            result[i] = deviation * -Correlation;
        }
    }
}
