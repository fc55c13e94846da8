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
    public int SchemaVersion { get; init; } = 1;
}
