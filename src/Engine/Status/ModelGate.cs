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

    // Generous sizes in a document: of a node of the leverage, of a quote or cap, and of all else.
    private const int BytesANode = 25;
    private const int BytesAQuote = 400;
    private const int OtherBytes = 100_000;

    public static Failure? Check(ModelDocument model) => Breakdown(model) ?? Uselessness(model);

    /// <summary>Serialises only a model that a generous estimate puts near the limit.</summary>
    public static Failure? CheckSize(ModelDocument model)
    {
        var nodes = model.Leverage.Slices.Sum(slice => slice.Spots.Length);
        var quotes = model.Fit.Quotes.Length + model.Fit.Caps.Length + model.Provenance!.Quotes.Length;
        var estimate = BytesANode * nodes + BytesAQuote * quotes + model.Provenance.WarmState!.Length + OtherBytes;
        return estimate > MaxBytes && ModelJson.Serialize(model).Length is > MaxBytes and var bytes
            ? Failure.CalculationFailed(
                $"The {model.Pair} model would take {bytes / 1000} kB, over the limit of {MaxBytes / 1000} kB. "
                + "Lower the pair's maxExpiry.")
            : null;
    }

    private static Failure? Breakdown(ModelDocument model)
    {
        var unsoundFrom = model.Leverage.Slices.FirstOrDefault(slice => !IsSound(slice))?.Time;
        var broken = model.Fit.Quotes.FirstOrDefault(
            quote => quote.Time > unsoundFrom || !double.IsFinite(quote.ModelVol + quote.UncertaintyBp));
        if (broken is null)
            return null;
        var localVol = model.Fit.LocalVol.Last(slice => slice.Time < broken.Time).Values;
        return Failure.CalculationFailed(
            $"The {model.Pair} leverage broke down before {broken.Tenor}, "
            + $"where the smile needs a local vol from {100 * localVol.Min():0.#}% to {100 * localVol.Max():0.#}% "
            + $"and the variance has xi = {model.Variance.MaxXi:G3}. "
            + "Check the quotes up to there, or lower the pair's mixing or maxExpiry.");
    }

    private static Failure? Uselessness(ModelDocument model)
    {
        var error = model.Fit.Quotes.Average(quote => Math.Abs(quote.ModelVol / quote.MarketVol - 1));
        return error > UselessMeanError
            ? Failure.CalculationFailed(
                $"The {model.Pair} model misses its vols by {100 * error:0}% on average. "
                + model.Warnings.FirstOrDefault()?.Message)
            : null;
    }

    private static bool IsSound(LeverageSlice slice)
    {
        var previous = 0.0;
        for (var k = 0; k < slice.Spots.Length; k++)
        {
            var spot = slice.Spots[k];
            if (!(spot > previous && slice.Values[k] > 0 && double.IsFinite(spot + slice.Values[k])))
                return false;
            previous = spot;
        }
        return true;
    }
}
