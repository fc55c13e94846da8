using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.State;
using LsvStream.Quant.Heston;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Stages;

/// <summary>Chooses the variance parameters: pinned, or fitted to the smiles.</summary>
internal sealed class VarianceStage(CalibrationTask task, StageLog log)
{
    // Parameters stand until their miss has grown by this factor plus this share of the vol.
    private const double MissGrowth = 1.25;
    private const double MissShare = 0.05;

    private readonly ModelSettings settings = task.Settings;

    private Correlations Correlation => (task.IsHybrid ? settings.Pair.Correlation : null) ?? Correlations.None;

    public VarianceFit Fit(FittedRates rates, VarianceFit? previous)
    {
        var pinned = settings.Calibration.Model == ModelKind.Lv ? HestonParameters.Constant : settings.Pair.Variance;
        if (pinned is not null)
            return previous ?? new(pinned, 0, []);
        if (previous is not null && Stands(previous, rates))
            return previous;
        var fit = log.Run(Stage.Heston, () => HestonFit.Fit(
            task.Market.Smiles, rates.Domestic.Cir, rates.Foreign.Cir, Correlation.MaxSpotVariance, previous?.Parameters));
        return new(fit.Parameters, fit.RmsBp, fit.Warnings);
    }

    /// <summary>The fit with only a <paramref name="share"/> of its vol of variance.</summary>
    public VarianceFit Cut(VarianceFit best, FittedRates rates, double share)
    {
        var milder = best.Parameters with { Xi = share * best.Parameters.Xi };
        var warning = new ModelWarning(
            WarningCode.VarianceReduced,
            $"The variance's xi was cut from {best.Parameters.Xi:G3} to {milder.Xi:G3}, "
            + "as the leverage broke down at the best fit.");
        return new(milder, RmsBp(milder, rates), best.Warnings.Add(warning));
    }

    public Dynamics DynamicsOf(VarianceFit fit, FittedRates rates)
    {
        var mixed = fit.Parameters with { Xi = fit.Parameters.Xi * (settings.Pair.Mixing ?? 1) };
        return new(mixed, rates.Domestic.Cir, rates.Foreign.Cir, Correlation);
    }

    private bool Stands(VarianceFit fit, FittedRates rates) =>
        log.Run(Stage.Heston, () => RmsBp(fit.Parameters, rates), StageAction.Reused)
        <= MissGrowth * fit.RmsBp + MissShare * 1e4 * Math.Sqrt(fit.Parameters.Theta);

    private double RmsBp(HestonParameters heston, FittedRates rates) =>
        HestonFit.RmsBp(task.Market.Smiles, rates.Domestic.Cir, rates.Foreign.Cir, heston);
}
