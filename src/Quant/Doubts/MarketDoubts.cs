using System.Collections.Immutable;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Quant.Conventions;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Doubts;

/// <summary>Adds to a market's warnings each doubt about its quotes, with the dates that rest on it.</summary>
internal sealed class MarketDoubts(CurrencyPair pair, ModelSettings settings)
{
    /// <summary>Of controls, and of the rest. A model has a size limit, and each may go into every mark.</summary>
    private const int MaxDoubts = 100;

    private readonly PairConventions conventions = new(pair, settings.Pair);
    private readonly double domesticHours = CurrencyConventions.Of(pair.Domestic, settings.Domestic).StaleAfterHours;
    private readonly double foreignHours = CurrencyConventions.Of(pair.Foreign, settings.Foreign).StaleAfterHours;
    private readonly FxCalendar calendar = new(pair, settings);

    /// <summary>Whether two models of the same quotes would tell their users the same.</summary>
    public static bool AreSame(ImmutableArray<ModelWarning> one, ImmutableArray<ModelWarning> other)
    {
        // A stale quote's message has its time, which moves when a quote that is still stale is sent again.
        static IEnumerable<ModelWarning> Changeable(ImmutableArray<ModelWarning> warnings) => warnings
            .Where(warning => warning.Code is WarningCode.StaleQuote or DoubtCode.Control or DoubtCode.QuoteHeld
                or DoubtCode.QuoteAhead or DoubtCode.QuoteAgedOut or DoubtCode.PointsScale or DoubtCode.SuspectQuote)
            .Select(warning => warning.Code == WarningCode.StaleQuote ? warning with { Message = "" } : warning);
        return Changeable(one).SequenceEqual(Changeable(other));
    }

    public ResolvedMarket AddTo(ResolvedMarket market, MarketSnapshot snapshot)
    {
        var quotes = snapshot.Quotes.RemoveAll(quote => !BearsOnPair(quote));
        var spans = new QuoteSpans(market, quotes, calendar);
        var writer = new DoubtWriter(quotes, spans);
        var domestic = new QuotedCurve(pair.Domestic, quotes);
        var foreign = new QuotedCurve(pair.Foreign, quotes);
        var points = new PointsScale(domestic, foreign, market.Spot, conventions.PipSize);
        List<ModelWarning> doubts =
        [
            .. FeedDoubts.OfHeld(snapshot, writer),
            .. points.Doubts(quotes.OfType<FxForwardQuote>(), writer),
            .. writer.ByTenor(DoubtCode.SuspectQuote, domestic.Blanks().Concat(foreign.Blanks()), (names, _) =>
                $"{names} is exactly zero, unlike the rates beside it, and was used. Its field may have been empty."),
            .. Stale(market, quotes, writer),
        ];

        // The resolver names the stale quotes all together, and these name them by tenor.
        var others = market.Warnings.Where(warning => warning.Code != WarningCode.StaleQuote);
        var dated = others.Select(warning => Dated(warning, quotes, spans));
        var controls = Capped([.. FeedDoubts.OfControls(snapshot, spans)]);
        return market with { Warnings = [.. dated, .. controls, .. Capped(doubts)] };
    }

    private static ModelWarning Dated(ModelWarning warning, ImmutableArray<Quote> quotes, QuoteSpans spans)
    {
        if (warning is not { Code: WarningCode.Outlier, Instrument: { } name })
            return warning;
        return warning with { BearsOn = spans.Of(quotes.Select(InstrumentKey.Of).First(key => $"{key}" == name)) };
    }

    private static IEnumerable<ModelWarning> Capped(List<ModelWarning> doubts)
    {
        if (doubts.Count <= MaxDoubts)
            return doubts;
        var rest = new ModelWarning(DoubtCode.SuspectQuote, $"{doubts.Count - MaxDoubts} more doubts are not shown.");
        return doubts.Take(MaxDoubts).Append(rest with { BearsOn = DateSpan.All });
    }

    private bool BearsOnPair(Quote quote) => InstrumentKey.Of(quote).BearsOn(pair);

    private IEnumerable<ModelWarning> Stale(ResolvedMarket market, ImmutableArray<Quote> quotes, DoubtWriter writer)
    {
        var stale = quotes.Where(quote => quote.Time < market.AsOf && !IsBeyondModel(quote, market)
            && new StaleQuotes(market.AsOf, HoursAllowed(quote)).IsStale(quote));
        return writer.ByTenor(WarningCode.StaleQuote, stale, (names, group) =>
            $"Stale by over {HoursAllowed(group[0])} hours of trading "
            + $"(the oldest is from {group.Min(quote => quote.Time).UtcDateTime:s}Z): {names}.");
    }

    /// <summary>Vols that have expired or lie past <c>maxExpiry</c> were dropped, so nothing rests on them.</summary>
    private bool IsBeyondModel(Quote quote, ResolvedMarket market) => quote is FxVolQuote vol
        && (vol.Expiry <= market.ValuationDate || vol.Tenor.ApproximateYears > conventions.MaxExpiry.ApproximateYears);

    private double HoursAllowed(Quote quote) => quote switch
    {
        CurrencyQuote owned => owned.Currency == pair.Domestic ? domesticHours : foreignHours,
        _ => conventions.StaleAfterHours,
    };
}
