using System.Collections.Immutable;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Domain.Markets;

/// <summary>Everything quoted for a pair: its own quotes and those of its two currencies.</summary>
/// <param name="Pair">The pair.</param>
/// <param name="Sequence">Rises with each snapshot of the pair.</param>
/// <param name="Quotes">The standing quote of each instrument.</param>
internal sealed record MarketSnapshot(CurrencyPair Pair, long Sequence, ImmutableArray<Quote> Quotes)
{
    public int SchemaVersion { get; init => field = value == 0 ? 1 : value; } = 1;

    /// <summary>The highs and lows of the last few FX days, oldest first, from every spot quote however soon it was replaced.</summary>
    public ImmutableArray<SpotExtremes> SpotExtremes { get; init => field = value.IsDefault ? [] : value; } = [];
}
