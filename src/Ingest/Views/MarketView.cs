using System.Collections.Immutable;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Ingest.Views;

/// <summary>
/// Makes a snapshot's quotes from the feed's, which stay as they came: whatever is left out, changed or frozen here
/// comes back when its cause has gone.
/// </summary>
internal sealed class MarketView(CurrencyPair pair, ImmutableArray<Quote> feed)
{
    private readonly List<HeldQuote> setAside = [];
    private List<Quote> shown = [.. feed];

    public ImmutableArray<Quote> Quotes => [.. shown];

    /// <summary>The quotes that have aged out, or are shown at an earlier time than their own.</summary>
    public IReadOnlyList<HeldQuote> SetAside => setAside;

    /// <summary>The feed's quotes, from a snapshot that may show others.</summary>
    public static IEnumerable<Quote> FeedOf(MarketSnapshot snapshot) => snapshot.Memory is { } memory
        ? snapshot.Quotes.Where((_, place) => !memory.Imposed.Contains(place)).Concat(memory.Replaced)
        : snapshot.Quotes;

    public void Withdraw(ImmutableArray<Control> controls)
    {
        foreach (var withdrawal in controls.OfType<WithdrawQuote>())
            shown.RemoveAll(quote => withdrawal.Instruments.Matches(InstrumentKey.Of(quote)));
    }

    public void AgeOut(TimeSpan limit, Func<Quote, DateTimeOffset> receivedAt)
    {
        foreach (var quote in AgedQuotes.Of(shown, limit).ToList())
        {
            shown.Remove(quote);
            setAside.Add(new(quote, receivedAt(quote), HoldCause.AgedOut));
        }
    }

    /// <summary>Such a quote's value is likely right, so it stands, at the market's time.</summary>
    public void Restamp(Func<Quote, bool> isAhead, DateTimeOffset time, Func<Quote, DateTimeOffset> receivedAt)
    {
        for (var place = 0; place < shown.Count; place++)
        {
            if (!isAhead(shown[place]))
                continue;
            setAside.Add(new(shown[place], receivedAt(shown[place]), HoldCause.Ahead));
            shown[place] = shown[place] with { Time = time };
        }
    }

    /// <summary>An override takes the latest time of its pair or currency, so it is as fresh as they are.</summary>
    public void Override(ImmutableArray<Control> controls)
    {
        var overrides = controls.OfType<OverrideQuote>().Select(control => control.Quote).ToList();
        if (overrides.Count == 0 || shown.Count == 0)
            return;
        var byOwner = shown.ToLookup(OwnerOf);
        var latest = shown.Max(quote => quote.Time);
        foreach (var quote in overrides)
        {
            var time = byOwner[OwnerOf(quote)].Select(other => other.Time).DefaultIfEmpty(latest).Max();
            shown.RemoveAll(other => InstrumentKey.Of(other) == InstrumentKey.Of(quote));
            shown.Add(quote with { Time = time });
        }
        shown = [.. shown.OrderBy(OwnerOf).ThenBy(InstrumentKey.Of, InstrumentKey.Order)];
    }

    public void Freeze(ImmutableArray<Quote> paused) => shown = [.. paused];

    /// <summary>Adds what <see cref="FeedOf"/> needs.</summary>
    public FeedMemory Remember(FeedMemory memory)
    {
        if (shown.SequenceEqual(feed))
            return memory;
        var fed = feed.ToHashSet();
        return memory with
        {
            Replaced = [.. feed.Except(shown).Where(quote => quote is not FxSpotQuote)],
            Imposed = [.. Enumerable.Range(0, shown.Count).Where(place => !fed.Contains(shown[place]))],
        };
    }

    /// <summary>A market has the domestic currency's quotes, then the foreign one's, then the pair's.</summary>
    private int OwnerOf(Quote quote) => quote switch
    {
        CurrencyQuote owned => owned.Currency == pair.Domestic ? 0 : 1,
        _ => 2,
    };
}
