using System.Collections.Immutable;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using MathNet.Numerics.Distributions;

namespace LsvStream.Engine.Risk;

/// <summary>A move of some quotes, made both ways.</summary>
/// <param name="Name">The tenor or currency that it moves.</param>
/// <param name="Description">What it moves, for a warning.</param>
/// <param name="Size">How far it moves them.</param>
/// <param name="Unit">The move that the sensitivity is stated for.</param>
/// <param name="Move">Gives a quote moved by a signed amount, or the quote itself.</param>
internal sealed record QuoteShift(
    string Name, string Description, double Size, double Unit, Func<Quote, double, Quote> Move)
{
    public const double VolPoint = 0.01;
    private const double BasisPoint = 1e-4;

    // Shares of the vol. An expiry moved by much more would cross a close neighbour into calendar arbitrage. The
    // smile's two are smaller, as they move the far wings by up to 3.6 times as much.
    private const double LevelShare = 0.015, RiskReversalShare = 0.008, ButterflyShare = 0.002;

    /// <summary>Of the lowest vol. A second difference needs a larger move to stand out from noise.</summary>
    private const double ParallelShare = 0.05;

    /// <summary>Large enough to stand out from the calibration's own noise.</summary>
    private const double RateSize = 10 * BasisPoint;

    /// <summary>The delta, in percent, whose risk reversal and butterfly move by the stated unit.</summary>
    private const int StatedDelta = 25;

    /// <summary>One for each fitted expiry. Risk reversals and butterflies stay, so the smile moves as one.</summary>
    public static ImmutableArray<QuoteShift> Vols(ModelDocument model) =>
        ByExpiry(Smiles(model), "vols", LevelShare, Level);

    /// <summary>The smile tilts along a straight line in the normal quantile of delta.</summary>
    public static ImmutableArray<QuoteShift> RiskReversals(ModelDocument model) =>
        ByExpiry(WithWings(model), "risk reversals", RiskReversalShare, pillar => pillar.Kind switch
        {
            PillarKind.RiskReversal => Reach(pillar),
            PillarKind.Call => 0.5 * Reach(pillar),
            PillarKind.Put => -0.5 * Reach(pillar),
            _ => 0,
        });

    /// <summary>The smile bends along a parabola in the normal quantile of delta.</summary>
    public static ImmutableArray<QuoteShift> Butterflies(ModelDocument model) =>
        ByExpiry(WithWings(model), "butterflies", ButterflyShare, pillar =>
            pillar.Kind is PillarKind.Butterfly or PillarKind.Call or PillarKind.Put ? Math.Pow(Reach(pillar), 2) : 0);

    public static QuoteShift AllVols(ModelDocument model) => new(
        "all",
        "all the vols",
        ParallelShare * model.Fit.Quotes.Min(quote => quote.MarketVol),
        VolPoint,
        (quote, by) => quote is FxVolQuote vol ? Moved(vol, by * Level(vol.Pillar)) : quote);

    public static QuoteShift Rates(Currency currency) => new(
        currency.Code,
        $"the {currency} rates",
        RateSize,
        BasisPoint,
        (quote, by) =>
            quote is RateQuote rate && rate.Currency == currency ? rate with { Rate = rate.Rate + by } : quote);

    public static QuoteShift Carry(ModelDocument model, ModelSettings settings)
    {
        var pip = new PairConventions(model.Pair, settings.Pair).PipSize;
        Quote Move(Quote quote, double by)
        {
            if (quote is not FxForwardQuote forward)
                return quote;
            var spotInPips = (forward.Spot ?? model.Spot) / pip;
            var growth = Math.Exp(by * forward.Tenor.ApproximateYears);
            return forward with { Points = (spotInPips + forward.Points) * growth - spotInPips };
        }

        return new("carry", "the forward points", RateSize, BasisPoint, Move);
    }

    private static IEnumerable<IGrouping<string, FittedQuote>> Smiles(ModelDocument model) =>
        model.Fit.Quotes.OrderBy(quote => quote.Time).GroupBy(quote => quote.Tenor);

    private static IEnumerable<IGrouping<string, FittedQuote>> WithWings(ModelDocument model) =>
        Smiles(model).Where(smile => smile.Count() > 1);

    private static ImmutableArray<QuoteShift> ByExpiry(
        IEnumerable<IGrouping<string, FittedQuote>> smiles, string what, double share, Func<Pillar, double> weight) =>
    [
        .. smiles.Select(smile => new QuoteShift(
            smile.Key,
            $"the {smile.Key} {what}",
            share * smile.Min(quote => quote.MarketVol),
            VolPoint,
            (quote, by) => quote is FxVolQuote vol && vol.Tenor.ToString() == smile.Key
                ? Moved(vol, by * weight(vol.Pillar))
                : quote)),
    ];

    private static double Level(Pillar pillar) =>
        pillar.Kind is PillarKind.RiskReversal or PillarKind.Butterfly ? 0 : 1;

    /// <summary>How far out a pillar lies, as a multiple of the stated delta's: 1.9 at 10 delta.</summary>
    private static double Reach(Pillar pillar) =>
        Normal.InvCDF(0, 1, pillar.Delta / 100.0) / Normal.InvCDF(0, 1, StatedDelta / 100.0);

    private static FxVolQuote Moved(FxVolQuote quote, double by) => quote with { Vol = quote.Vol + by };
}
