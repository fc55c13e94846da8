using LsvStream.Domain.Markets;
using LsvStream.Domain.Quotes;

namespace LsvStream.Ingest.Views;

/// <summary>Finds the quotes that a vendor has dropped. When a whole series stops, it is stale, and stays.</summary>
internal static class AgedQuotes
{
    /// <summary>Those that trail the median time of their series by more than the trading time given.</summary>
    public static IEnumerable<Quote> Of(List<Quote> quotes, TimeSpan limit)
    {
        if (quotes.Count == 0 || quotes.Max(quote => quote.Time) - quotes.Min(quote => quote.Time) <= limit)
            yield break;
        foreach (var series in quotes.GroupBy(quote => InstrumentKey.Of(quote).Whole))
        {
            var times = series.Select(quote => quote.Time).Order().ToList();
            var median = times[times.Count / 2];
            foreach (var quote in series.Where(quote => MarketHours.TradingTime(quote.Time, median) > limit))
                yield return quote;
        }
    }
}
