using System.Collections.Immutable;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

/// <summary>Finds the spot at which points and touches were quoted, as Ingest does for a stream.</summary>
/// <param name="history">Every quote, standing or replaced, in the order given.</param>
internal sealed class TiedPoints(IEnumerable<Quote> history)
{
    // Of several spots at one time the first is kept: the others are ticks since.
    private readonly Dictionary<CurrencyPair, List<FxSpotQuote>> spots = history
        .OfType<FxSpotQuote>()
        .GroupBy(spot => spot.Pair)
        .ToDictionary(pair => pair.Key, pair => pair.DistinctBy(spot => spot.Time).OrderBy(spot => spot.Time).ToList());

    /// <summary>One pair's standing quotes, with those that were quoted at another spot tied to it.</summary>
    public ImmutableArray<Quote> Tie(ImmutableArray<Quote> market)
    {
        var spot = market.OfType<FxSpotQuote>().SingleOrDefault()?.Rate;
        return [.. market.Select(quote => Tie(quote, spot))];
    }

    /// <summary>Points or a touch with the spot that stood then, or else the first after. Others stay.</summary>
    /// <param name="quote">Any quote.</param>
    /// <param name="marketSpot">The spot that points without one are read at, so that they need not repeat it.</param>
    public Quote Tie(Quote quote, double? marketSpot)
    {
        if (quote is not (FxQuote { Pair: var pair } and ITiedToSpot { Spot: null } untied)
            || !spots.TryGetValue(pair, out var ticks))
            return quote;
        var found = ticks.BinarySearch(new(quote.Time, pair, 0), ByTime);
        var rate = ticks[found >= 0 ? found : Math.Max(0, ~found - 1)].Rate;
        return rate == marketSpot ? quote : untied.TiedTo(rate);
    }

    private static Comparer<FxSpotQuote> ByTime { get; } =
        Comparer<FxSpotQuote>.Create((a, b) => a.Time.CompareTo(b.Time));
}
