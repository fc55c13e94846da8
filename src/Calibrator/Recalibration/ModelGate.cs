using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;

namespace LsvStream.Calibrator.Recalibration;

/// <summary>Stops a model that is not fit to publish even as degraded, so that the last good one stands.</summary>
internal static class ModelGate
{
    /// <summary>A model that misses its quotes by this share of their vol, on average, is not a calibration.</summary>
    private const double UselessMeanError = 0.2;

    public static Failure? Check(ModelDocument model)
    {
        var quotes = model.Fit.Quotes;
        if (!quotes.All(quote => double.IsFinite(quote.ModelVol + quote.UncertaintyBp)) || !model.Leverage.Slices.All(IsSound))
            return Failure.CalculationFailed($"The {model.Pair} leverage is not finite: the variance parameters do not suit the quotes.");
        var error = quotes.Average(quote => Math.Abs(quote.ModelVol / quote.MarketVol - 1));
        return error > UselessMeanError
            ? Failure.CalculationFailed($"The {model.Pair} model misses its vols by {100 * error:0}% on average. {model.Warnings[0].Message}")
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
