using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;

namespace LsvStream.Engine.Status;

/// <summary>Stops a model that is not fit to publish even as degraded, so that the last good one stands.</summary>
internal static class ModelGate
{
    /// <summary>A model that misses its quotes by this share of their vol, on average, is not a calibration.</summary>
    private const double UselessMeanError = 0.2;

    /// <summary>Below the 1 MB that Kafka takes by default.</summary>
    private const int MaxBytes = 900_000;

    public static Failure? Check(ModelDocument model)
    {
        var quotes = model.Fit.Quotes;
        var brokenAt = Math.Min(
            quotes.FirstOrDefault(quote => !double.IsFinite(quote.ModelVol + quote.UncertaintyBp))?.Time ?? double.PositiveInfinity,
            model.Leverage.Slices.FirstOrDefault(slice => !IsSound(slice))?.Time + 1e-9 ?? double.PositiveInfinity);
        if (double.IsFinite(brokenAt))
        {
            var localVol = model.Fit.LocalVol.Last(slice => slice.Time < brokenAt).Values;
            return Failure.CalculationFailed(
                $"The {model.Pair} leverage broke down before {quotes.First(quote => quote.Time >= brokenAt).Tenor}, "
                + $"where the smile needs a local vol from {100 * localVol.Min():0.#}% to {100 * localVol.Max():0.#}% "
                + $"and the variance has xi = {model.Variance.Xi:G3}. "
                + "Check the quotes up to there, or lower the pair's mixing or maxExpiry.");
        }
        var error = quotes.Average(quote => Math.Abs(quote.ModelVol / quote.MarketVol - 1));
        return error > UselessMeanError
            ? Failure.CalculationFailed(
                $"The {model.Pair} model misses its vols by {100 * error:0}% on average. {model.Warnings.FirstOrDefault()?.Message}")
            : null;
    }

    /// <summary>Serialises only a model that a generous estimate puts near the limit.</summary>
    public static Failure? CheckSize(ModelDocument model)
    {
        var estimate = 25 * model.Leverage.Slices.Sum(slice => slice.Spots.Length) + model.Provenance!.WarmState!.Length
            + 400 * (model.Fit.Quotes.Length + model.Fit.Caps.Length + model.Provenance.Quotes.Length) + 100_000;
        return estimate > MaxBytes && ModelJson.Serialize(model).Length is > MaxBytes and var bytes
            ? Failure.CalculationFailed(
                $"The {model.Pair} model would take {bytes / 1000} kB, over the limit of {MaxBytes / 1000} kB. Lower the pair's maxExpiry.")
            : null;
    }

    private static bool IsSound(LeverageSlice slice)
    {
        double previous = 0;
        for (var k = 0; k < slice.Spots.Length; previous = slice.Spots[k++])
        {
            if (!(slice.Spots[k] > previous && slice.Values[k] > 0 && double.IsFinite(slice.Spots[k] + slice.Values[k])))
                return false;
        }
        return true;
    }
}
