using LsvStream.Engine.Planning;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Status;

/// <summary>Adds up what the stages know of each quote's error, without a simulation.</summary>
internal static class ErrorBudget
{
    /// <summary>The estimates of each expiry's quoted options.</summary>
    public static FitEstimate[][] Of(Calibration calibration)
    {
        var solved = calibration.Solved;
        var targets = calibration.Task.Targets;
        var stepBias = StepBias.ByExpiry(solved.Solver.Grid, solved.Spans);
        var drifts = calibration.State.Rates is { } rates
            ? RatesDrift.Of(rates, targets, calibration.Dynamics)
            : new double[targets.Length];
        return [.. targets.Select((_, i) => OfExpiry(calibration, i, stepBias[i], drifts[i]))];
    }

    private static FitEstimate[] OfExpiry(Calibration calibration, int expiry, double stepBias, double drift)
    {
        var target = calibration.Task.Targets[expiry];
        var grid = calibration.State.Grids.Baselines[expiry];
        var rates = calibration.State.Rates?.Baselines[expiry].Correction;
        var span = calibration.Solved.Spans[expiry];
        var last = span.Steps[^1].Time;
        var effectShare = (rates?.Effect.Max() ?? 0) / target.Vols.Average();
        var biasShare = CalibrationPolicy.ParticleBias * Math.Max(1, effectShare / CalibrationPolicy.LargeEffect)
            + CalibrationPolicy.JensenShare * (1 - JensenGap.Ratio(calibration.Dynamics, last.Start, last.End));

        FitEstimate Estimate(int k)
        {
            var vol = target.Vols[k];
            var floorError = rates?.FloorError[k] ?? 0;
            var particles = rates is null
                ? 0
                : double.Hypot(CalibrationPolicy.StandardErrors * rates.Noise[k], biasShare * rates.Effect[k]);
            var measurement = CalibrationPolicy.MeasuredShare * double.Hypot(grid.Error[k], floorError);
            var unseen = CalibrationPolicy.UncheckedShare * vol;
            return new(
                expiry, k, vol,
                LocalVolError: span.LocalVol.ImpliedVols[k] - vol - grid.Seed.Aim[k],
                Aim: grid.Seed.Aim[k],
                GridError: grid.Error[k],
                floorError,
                CheckUncertainty: double.Hypot(double.Hypot(unseen, particles), measurement),
                StepUncertainty: vol * Math.Min(1, stepBias / CalibrationPolicy.StepBiasVol),
                drift);
        }

        return [.. Enumerable.Range(target.FirstQuoted, target.QuotedCount).Select(Estimate)];
    }
}
