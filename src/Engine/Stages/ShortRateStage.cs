using LsvStream.Domain.Models;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Stages;

/// <summary>A pair's two short rates.</summary>
internal sealed record FittedRates(FittedRate Domestic, FittedRate Foreign);

/// <summary>Fits both currencies' short rates to their caps.</summary>
internal sealed class ShortRateStage(CalibrationTask task, ShortRateCache cache, StageLog log)
{
    public FittedRates Fit(FittedRates? previous)
    {
        if (!task.IsHybrid)
            return new(FittedRate.Deterministic, FittedRate.Deterministic);
        var rates = log.Run(Stage.ShortRates, () => FitBoth(previous), StageAction.Skipped);
        log.Note(Stage.ShortRates, rates.Domestic.Action);
        log.Note(Stage.ShortRates, rates.Foreign.Action);
        return rates;
    }

    private FittedRates FitBoth(FittedRates? previous)
    {
        var rates = new FittedRate[2];
        void FitSide(int side, int worker) => rates[side] = side == 0
            ? FittedRate.For(task.Market.Domestic, task.Settings.Domestic.Cir, previous?.Domestic, cache)
            : FittedRate.For(task.Market.Foreign, task.Settings.Foreign.Cir, previous?.Foreign, cache);

        // Only fits from scratch are long enough to be worth a second thread.
        using var runner = new BlockRunner(previous is null ? rates.Length : 1);
        runner.Run(rates.Length, FitSide);
        return new(rates[0], rates[1]);
    }
}
