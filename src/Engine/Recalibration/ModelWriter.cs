using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Status;
using LsvStream.Quant.Heston;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Recalibration;

/// <summary>Writes a calibration as a model document, all but its identity and provenance.</summary>
internal static class ModelWriter
{
    public static ModelDocument Write(ResolvedMarket market, Calibration calibration, CalibrationPolicy policy)
    {
        var (solved, dynamics) = (calibration.Solved!, calibration.Dynamics);
        var model = new ModelDocument
        {
            Pair = market.Pair,
            AsOf = market.AsOf,
            ValuationDate = market.ValuationDate,
            SpotDate = market.SpotDate,
            Clock = market.Clock,
            Spot = market.Spot,
            Domestic = new(market.Domestic.Curve, dynamics.Domestic, market.Domestic.Currency),
            Foreign = new(market.Foreign.Curve, dynamics.Foreign, market.Foreign.Currency),
            Variance = dynamics.Variance,
            Correlation = dynamics.Correlation,
            Leverage = new(LeverageInterpolation.CubicSpline, []),
        };
        var surface = PublishedSurface.Of(
            dynamics, solved.Solver.Grid, solved.Spans, [.. calibration.State.Rates.Select(baseline => baseline.Correction)], model.Forward);
        var estimates = FitEstimate.All(market, calibration);
        var faults = FitVerdict.Faults(estimates, solved, policy);
        var explosion = ExplosionTime.Of(dynamics.Variance, surface.MaxLeverage);
        return model with
        {
            Leverage = model.Leverage with { Slices = surface.Slices },
            Status = faults.IsEmpty ? ModelStatus.Ok : ModelStatus.Degraded,
            Warnings =
            [
                .. faults, .. market.Warnings, .. calibration.Rates.Domestic.Warnings, .. calibration.Rates.Foreign.Warnings,
                .. calibration.State.Variance.Warnings, .. Clamps(market, solved, surface), .. Explosion(market, explosion, surface),
            ],
            Fit = new()
            {
                Quotes = [.. estimates.Select(estimate => estimate.Quote)],
                Caps = [.. calibration.Rates.Domestic.Caps, .. calibration.Rates.Foreign.Caps],
                LocalVol = surface.LocalVol,
                WorstBp = Math.Round(1e4 * estimates.Max(estimate => estimate.Error), 3),
                MeanBp = Math.Round(1e4 * estimates.Average(estimate => estimate.Error), 3),
                ExplosionTime = explosion,
            },
        };
    }

    private static IEnumerable<ModelWarning> Clamps(ResolvedMarket market, TwoFactorSolution solved, PublishedSurface surface)
    {
        string Tenors(Func<int, bool> applies) => string.Join(", ", market.Smiles.Where((_, i) => applies(i)).Select(smile => smile.Tenor));
        if (Tenors(i => solved.LocalVol[i].IsRestrained) is { Length: > 0 } restrained)
        {
            yield return new(WarningCode.LocalVolRestrained,
                $"The local vol was held back from extreme values before {restrained}, where the smile changes sharply.");
        }
        if (Tenors(i => double.IsFinite(surface.NearestFloor[i])) is { Length: > 0 } floored)
        {
            yield return new(WarningCode.LeverageFloored,
                $"The leverage was floored before {floored}, from {surface.NearestFloor.Min():0.0} standard deviations out: "
                + "there the rates alone give more variance than the local vol.");
        }
    }

    private static ImmutableArray<ModelWarning> Explosion(ResolvedMarket market, double? time, PublishedSurface surface) =>
        time < market.Smiles[^1].Time
            ?
            [
                new(WarningCode.MomentExplosion,
                    $"With a leverage of up to {surface.MaxLeverage:0.0}, spot's second moment is only known to be finite for "
                    + $"T* = {time:0.0} years, short of the last expiry. Payoffs that grow faster than spot may be unreliable."),
            ]
            : [];
}
