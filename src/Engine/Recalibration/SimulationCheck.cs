using LsvStream.Domain.Models;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Pricing.Repricing;

namespace LsvStream.Engine.Recalibration;

/// <summary>The last resort: reprices the model on fresh paths when the cheap checks can neither promise nor refuse.</summary>
internal static class SimulationCheck
{
    private const int MinPaths = 1 << 15, MaxPaths = 1 << 18;

    /// <summary>Whether a simulation could turn this degraded model into an ok one.</summary>
    public static bool CouldHelp(ModelDocument model, Calibration calibration, Budget budget) =>
        model.Status == ModelStatus.Degraded && calibration.Anchor.Simulated.Length == 0
        && model.Fit.Quotes.All(quote => Math.Abs(quote.ModelVol - quote.MarketVol) - 1e-4 * quote.UncertaintyBp < budget.Tolerance)
        && model.Warnings.All(warning => warning.Code is not (WarningCode.UnstableDensity or WarningCode.SteepLeverage));

    public static Calibration Run(
        ModelDocument model, ResolvedMarket market, Calibration calibration, Budget budget, int seed, CancellationToken cancellation)
    {
        var repriced = VanillaRepricer.Reprice(model, MinPaths, ~seed, null, cancellation);

        // More paths are worth their time only if they can bring three standard errors down to half the tolerance.
        var excess = repriced.Max(quote => quote.StandardErrorBp) * 6e-4 / budget.Tolerance;
        var isRefuted = repriced.Any(quote => 1e-4 * (Math.Abs(quote.ErrorBp) - 3 * quote.StandardErrorBp) > budget.Tolerance);
        if (!isRefuted && excess > 1 && MinPaths * excess * excess < 3 * MaxPaths)
        {
            var paths = (int)Math.Min(MaxPaths, System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(MinPaths * excess * excess)));
            repriced = VanillaRepricer.Reprice(model, paths, ~seed, null, cancellation);
        }

        var found = Array.ConvertAll(
            calibration.Anchor.Grid, span => new SimulatedAnchor(new double[span.Target.Vols.Length], new double[span.Target.Vols.Length]));
        foreach (var (estimate, quote) in FitEstimate.All(market, calibration).Zip(repriced))
        {
            var isUsable = double.IsFinite(quote.SimulatedVol + quote.StandardErrorBp);
            found[estimate.Expiry].Surprise[estimate.Point] = isUsable ? quote.SimulatedVol - estimate.Quote.ModelVol : 0;
            found[estimate.Expiry].StandardError[estimate.Point] = isUsable ? 1e-4 * quote.StandardErrorBp : 1;
        }
        return calibration with { Anchor = calibration.Anchor with { Simulated = found } };
    }
}
