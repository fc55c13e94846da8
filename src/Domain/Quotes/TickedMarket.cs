using System.Collections.Immutable;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

/// <summary>Applies ticks to a pair's market, keeping points and touches at the spot they were quoted at.</summary>
internal static class TickedMarket
{
    public static ImmutableArray<Quote> Of(CurrencyPair pair, List<Quote> market, List<Quote> ticks)
    {
        // A quote that arrives twice was not quoted again, so it must not take a later spot.
        var known = market.OfType<ITiedToSpot>().Select(quote => quote.TiedTo(null)).ToHashSet();
        var news = ticks.FindAll(tick => !known.Contains(tick));
        var standing = new StandingQuotes([.. market, .. news]).For(pair);
        var spot = standing.OfType<FxSpotQuote>().SingleOrDefault()?.Rate;

        // A new spot may have the old one's time, and then it is the spot of the new quotes only.
        var ofMarket = new TiedPoints(market);
        var ofNews = new TiedPoints([.. news, .. market]);
        return [.. standing.Select(quote => (known.Contains(quote) ? ofMarket : ofNews).Tie(quote, spot))];
    }
}
