using LsvStream.Domain.Models;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.State;
using LsvStream.Engine.Status;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Pricing.Repricing;

namespace LsvStream.Engine.Stages;

/// <summary>The last resort: reprices the model on fresh paths when the cheap checks can neither promise nor refuse.</summary>
internal static class SimulationCheck
{
    private const int MinPaths = 1 << 15, MaxPaths = 1 << 18;

    /// <summary>Whether a simulation could turn this degraded model into an ok one.</summary>
    public static bool CouldHelp(ModelDocument model, Calibration calibration, CalibrationPolicy policy) =>
        model.Status == ModelStatus.Degraded && calibration.State.Simulated.Length == 0
        && model.Fit.Quotes.All(quote => Math.Abs(quote.ModelVol - quote.MarketVol) - 1e-4 * quote.UncertaintyBp < policy.Tolerance)
        && model.Warnings.All(warning => warning.Code is not (WarningCode.UnstableDensity or WarningCode.SteepLeverage));

    public static Calibration Run(
        ModelDocument model, ResolvedMarket market, Calibration calibration, CalibrationPolicy policy, int seed, CancellationToken cancellation)
    {
        var repriced = VanillaRepricer.Reprice(model, MinPaths, ~seed, null, cancellation);

        // More paths are worth their time only if they can bring three standard errors down to half the tolerance.
        var excess = repriced.Max(quote => quote.StandardErrorBp) * 6e-4 / policy.Tolerance;
        var isRefuted = repriced.Any(quote => 1e-4 * (Math.Abs(quote.ErrorBp) - 3 * quote.StandardErrorBp) > policy.Tolerance);
        if (!isRefuted && excess > 1 && MinPaths * excess * excess < 3 * MaxPaths)
        {
            var paths = (int)Math.Min(MaxPaths, System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(MinPaths * excess * excess)));
            repriced = VanillaRepricer.Reprice(model, paths, ~seed, null, cancellation);
        }

        var found = Array.ConvertAll(
            calibration.State.Grid, span => new SimulatedMiss(new double[span.Target.Vols.Length], new double[span.Target.Vols.Length]));
        foreach (var (estimate, quote) in FitEstimate.All(market, calibration).Zip(repriced))
        {
            var isUsable = double.IsFinite(quote.SimulatedVol + quote.StandardErrorBp);
            found[estimate.Expiry].Miss[estimate.Point] = isUsable ? quote.SimulatedVol - estimate.Quote.ModelVol : 0;
            found[estimate.Expiry].StandardError[estimate.Point] = isUsable ? 1e-4 * quote.StandardErrorBp : 1;
        }
        return calibration with { State = calibration.State with { Simulated = found } };
    }
}
