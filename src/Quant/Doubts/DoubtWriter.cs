using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Markets;

namespace LsvStream.Quant.Doubts;

/// <summary>Words a doubt about some quotes as warnings that each bear on their own dates.</summary>
internal sealed class DoubtWriter(ImmutableArray<Quote> market, QuoteSpans spans)
{
    /// <summary>One warning for each tenor, or one for a series that is in doubt from end to end.</summary>
    /// <param name="code">The warnings' code.</param>
    /// <param name="doubted">The quotes.</param>
    /// <param name="describe">The sentence for some of them, given their names.</param>
    public IEnumerable<ModelWarning> ByTenor(
        string code, IEnumerable<Quote> doubted, Func<string, IReadOnlyList<Quote>, string> describe)
    {
        foreach (var series in doubted.DistinctBy(InstrumentKey.Of).GroupBy(quote => InstrumentKey.Of(quote).Whole))
        {
            var tenors = series.GroupBy(quote => InstrumentKey.Of(quote).Tenor).ToList();
            var quoted = market.Select(InstrumentKey.Of).Where(series.Key.SharesSeries).Select(key => key.Tenor);
            var isWhole = tenors.Count > 1 && !quoted.Except(tenors.Select(tenor => tenor.Key)).Any();
            List<List<Quote>> groups = isWhole ? [[.. series]] : [.. tenors.Select(tenor => tenor.ToList())];
            foreach (var quotes in groups)
            {
                var first = InstrumentKey.Of(quotes[0]);
                yield return new(code, describe(MarketWarnings.Names(quotes), quotes))
                {
                    Instrument = quotes.Count == 1 ? $"{first}" : null,
                    BearsOn = spans.Of(isWhole ? series.Key : first),
                };
            }
        }
    }

    public ModelWarning About(string code, InstrumentKey key, string message) =>
        new(code, message) { Instrument = $"{key}", BearsOn = spans.Of(key) };
}
