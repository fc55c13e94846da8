using System.Collections.Immutable;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Domain.Markets;

/// <summary>A currency's standing rate and cap quotes. It keeps them safe while no pair has that currency.</summary>
internal sealed record CurrencySnapshot(Currency Currency, long Sequence, ImmutableArray<Quote> Quotes)
{
    public int SchemaVersion { get; init => field = value == 0 ? 1 : value; } = 1;

    /// <summary>The quotes that wait for confirmation.</summary>
    public ImmutableArray<HeldQuote> Held { get; init => field = value.IsDefault ? [] : value; } = [];
}
