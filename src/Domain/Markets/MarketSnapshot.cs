using System.Collections.Immutable;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Domain.Markets;

/// <summary>Everything quoted for a pair: its own quotes and those of its two currencies.</summary>
/// <param name="Pair">The pair.</param>
/// <param name="Sequence">Rises with each snapshot of the pair.</param>
/// <param name="Quotes">The standing quote of each instrument, with the controls applied.</param>
internal sealed record MarketSnapshot(CurrencyPair Pair, long Sequence, ImmutableArray<Quote> Quotes)
{
    public int SchemaVersion { get; init => field = value == 0 ? 1 : value; } = 1;

    /// <summary>The highs and lows of the last few FX days, oldest first, from every spot tick that counts.</summary>
    public ImmutableArray<SpotExtremes> SpotExtremes { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>When spot was watched, oldest first. A weekend ends no period. Empty if release 1.0 wrote it.</summary>
    public ImmutableArray<SpotPeriod> SpotCoverage { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>The controls that bear on the pair, oldest first.</summary>
    public ImmutableArray<Control> Controls { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>The quotes of the pair and its currencies that are kept out.</summary>
    public ImmutableArray<HeldQuote> Held { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>For Ingest alone. Null if release 1.0 wrote the snapshot.</summary>
    public FeedMemory? Memory { get; init; }

    /// <summary>Null but on the wire, where touches stand apart: release 1.0 refuses a type that it lacks.</summary>
    public ImmutableArray<Quote>? TouchQuotes { get; init; }

    /// <summary>Whether a control voids spot at that quote time.</summary>
    public bool IsVoided(DateTimeOffset time) =>
        Controls.Any(control => control is VoidSpot voided && voided.Covers(time));
}
