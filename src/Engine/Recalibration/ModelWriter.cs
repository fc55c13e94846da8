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
    // Decimal places: a vol to a ten-thousandth of a basis point, and figures in basis points to what they mean.
    private const int VolDigits = 8;
    private const int ErrorDigits = 3;
    private const int UncertaintyDigits = 2;

    public static ModelDocument Write(Calibration calibration)
    {
        var market = calibration.Task.Market;
        var dynamics = calibration.Dynamics;
        var solved = calibration.Solved;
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
        var corrections = calibration.State.Rates?.Corrections ?? [];
        var surface = PublishedSurface.Of(dynamics, solved.Solver.Grid, solved.Spans, corrections, model.Forward);
        var verdict = new FitVerdict(calibration);
        var fit = Fit(calibration, surface) with { OkThrough = verdict.OkThrough };
        return model with
        {
            Leverage = model.Leverage with { Slices = surface.Slices },
            Status = calibration.Assessment.IsOk ? ModelStatus.Ok : ModelStatus.Degraded,
            Warnings =
            [
                .. verdict.Faults(),
                .. market.Warnings,
                .. calibration.Parameters.Warnings,
                .. LeverageWarnings.Of(calibration, surface, fit.ExplosionTime),
            ],
            Fit = fit,
        };
    }

    private static ModelFit Fit(Calibration calibration, PublishedSurface surface)
    {
        var estimates = calibration.Assessment.Estimates;
        double[] errorsBp = [.. estimates.SelectMany(each => each).Select(each => InBasisPoints(each.Error))];
        return new()
        {
            Quotes = [.. calibration.Task.Market.Smiles.SelectMany((smile, i) => Quotes(smile, estimates[i]))],
            Caps = [.. calibration.Parameters.Domestic.Caps, .. calibration.Parameters.Foreign.Caps],
            LocalVol = surface.LocalVol,
            WorstBp = Math.Round(errorsBp.Max(), ErrorDigits),
            MeanBp = Math.Round(errorsBp.Average(), ErrorDigits),
            ExplosionTime = ExplosionTime.Of(calibration.Dynamics.Variance, surface.MaxLeverage),
        };
    }

    private static IEnumerable<FittedQuote> Quotes(Smile smile, FitEstimate[] estimates)
    {
        var tenor = smile.Tenor.ToString();
        return smile.Points.Zip(estimates, (point, estimate) => new FittedQuote(
            tenor,
            point.Pillar.ToString(),
            smile.Time,
            Strike: smile.Forward * Math.Exp(point.Moneyness),
            MarketVol: point.Vol,
            ModelVol: Math.Round(estimate.ModelVol, VolDigits),
            smile.Expiry,
            smile.Delivery,
            UncertaintyBp: Math.Round(InBasisPoints(estimate.Uncertainty), UncertaintyDigits)));
    }

    private static double InBasisPoints(double vol) => vol / CalibrationPolicy.BasisPoint;
}
