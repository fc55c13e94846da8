using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Touches;

/// <summary>How one calibration prices its touches.</summary>
/// <param name="Touches">The touches.</param>
/// <param name="Mixing">The calibration's mixing.</param>
/// <param name="Priced">For each touch, its price under the full model.</param>
/// <param name="Survey">The sensitivities that led there.</param>
internal sealed record TouchFit(
    ImmutableArray<ResolvedTouch> Touches, TouchMixing Mixing, PricedTouches Priced, TouchSurvey Survey)
{
    /// <summary>Decimal places of a price: a ten-thousandth of a percent of the payout.</summary>
    private const int PriceDigits = 6;

    public Correction Correction => field ??= Survey.Correct(Touches, Mixing, Prices);

    private double[] Prices => Priced.Prices;

    /// <summary>Whether the mixing or the market has gone too far, since an earlier fit, for its survey.</summary>
    public bool HasLeft(TouchFit surveyed) =>
        Mixing.DistanceTo(surveyed.Mixing) > TouchPolicy.SurveyReach
        || Prices.Where((_, k) => Math.Abs(Offset(k) - surveyed.Offset(k)) > TouchPolicy.SurveyPriceDrift).Any();

    /// <summary>The model with its <c>fit.touches</c>, and a warning for each touch that it misses.</summary>
    public ModelDocument AddTo(ModelDocument model) => model with
    {
        Fit = model.Fit with { Touches = [.. Touches.Select(Fitted)] },
        Warnings = [.. model.Warnings, .. Enumerable.Range(0, Touches.Length).Where(IsMissed).Select(Miss)],
    };

    private double ShareOf(int touch) => Mixing.Shares[Mixing.TermOf(Touches[touch])];

    /// <summary>How far the full model's price is from the survey's curve.</summary>
    private double Offset(int touch) => Prices[touch] - Survey.Curves[touch].At(ShareOf(touch));

    private bool IsMissed(int touch) => Math.Abs(Prices[touch] - Touches[touch].Quote.Price) > TouchPolicy.Tolerance;

    private FittedTouch Fitted(ResolvedTouch touch, int index) => new()
    {
        Tenor = touch.Quote.Tenor.ToString(),
        Product = touch.Quote.Product,
        Lower = touch.Quote.Lower,
        Upper = touch.Quote.Upper,
        PayoutCurrency = touch.Quote.Terms.Payout,
        Spot = touch.Quote.Spot!.Value,
        Expiry = touch.Expiry,
        Time = touch.Time,
        MarketPrice = touch.Quote.Price,
        ModelPrice = Math.Round(Prices[index], PriceDigits),
        Mixing = ShareOf(index),
    };

    private ModelWarning Miss(int index)
    {
        var touch = Touches[index];
        var curve = Survey.Curves[index];
        double[] reach = [.. curve.Mixings.Select(mixing => Math.Max(0, curve.At(mixing) + Offset(index)))];
        var isReachable = touch.Quote.Price >= reach.Min() && touch.Quote.Price <= reach.Max();
        var cause = isReachable
            ? "it could be met alone, but not together with the other quotes"
            : "no mixing reaches it";
        var earlier = Touches.LastOrDefault(other => other.Time < touch.Time);
        return new(
            isReachable ? WarningCode.TouchFit : WarningCode.TouchUnreachable,
            $"{touch.Key} is quoted at {touch.Quote.Price:0.0000} and priced at {Prices[index]:0.0000}: {cause}. "
            + $"A mixing from 0 to {curve.MaxMixing} gives {reach.Min():0.0000} to {reach.Max():0.0000}.")
        {
            Instrument = $"{touch.Key}",
            BearsOn = new(After: earlier?.Expiry),
        };
    }
}
