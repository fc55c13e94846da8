using System.Collections.Immutable;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;

namespace LsvStream.Engine.Risk;

/// <summary>A move of some quotes, made both ways.</summary>
/// <param name="Name">The tenor or currency that it moves.</param>
/// <param name="Size">How far it moves them.</param>
/// <param name="Unit">The move that the sensitivity is stated for.</param>
/// <param name="Move">Gives a quote moved by a signed amount, or the quote itself.</param>
internal sealed record QuoteShift(string Name, double Size, double Unit, Func<Quote, double, Quote> Move)
{
    private const double VolPoint = 0.01;
    private const double BasisPoint = 1e-4;

    /// <summary>Of the vol. An expiry moved much more would cross a close neighbour into calendar arbitrage.</summary>
    private const double VolShare = 0.015;

    /// <summary>Large enough to stand out from the calibration's own noise.</summary>
    private const double RateSize = 10 * BasisPoint;

    /// <summary>One for each fitted expiry. Risk reversals and butterflies stay, so it moves in parallel.</summary>
    public static ImmutableArray<QuoteShift> Vols(ModelDocument model) =>
    [
        .. model.Fit.Quotes.OrderBy(quote => quote.Time).GroupBy(quote => quote.Tenor).Select(smile => new QuoteShift(
            smile.Key,
            Size: VolShare * smile.Min(quote => quote.MarketVol),
            VolPoint,
            (quote, by) => quote is FxVolQuote { Pillar.Kind: PillarKind.Atm or PillarKind.Call or PillarKind.Put } vol
                && vol.Tenor.ToString() == smile.Key ? vol with { Vol = vol.Vol + by } : quote)),
    ];

    public static QuoteShift Rates(Currency currency) => new(
        currency.Code, RateSize, BasisPoint,
        (quote, by) => quote is RateQuote rate && rate.Currency == currency
            ? rate with { Rate = rate.Rate + by }
            : quote);

    public static QuoteShift Carry(ModelDocument model, ModelSettings settings)
    {
        var pip = new PairConventions(model.Pair, settings.Pair).PipSize;
        FxForwardQuote Moved(FxForwardQuote forward, double by)
        {
            var spotInPips = (forward.Spot ?? model.Spot) / pip;
            var growth = Math.Exp(by * forward.Tenor.ApproximateYears);
            return forward with { Points = (spotInPips + forward.Points) * growth - spotInPips };
        }

        return new(
            "forward points", RateSize, BasisPoint,
            (quote, by) => quote is FxForwardQuote forward ? Moved(forward, by) : quote);
    }
}
