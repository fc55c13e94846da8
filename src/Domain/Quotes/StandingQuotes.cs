using System.Collections.Immutable;
using System.Runtime.InteropServices;
using LsvStream.Domain.Primitives;
using Book = System.Collections.Generic.SortedDictionary<
    LsvStream.Domain.Quotes.InstrumentKey, LsvStream.Domain.Quotes.Quote>;

namespace LsvStream.Domain.Quotes;

/// <summary>Each instrument's standing quote: the latest by time, and of equal times the later to arrive.</summary>
/// <remarks>Not thread-safe.</remarks>
internal sealed class StandingQuotes
{
    private readonly Dictionary<Currency, Book> currencies = [];
    private readonly Dictionary<CurrencyPair, Book> pairs = [];

    public StandingQuotes(params IEnumerable<Quote> quotes)
    {
        foreach (var quote in quotes)
            Apply(quote);
    }

    /// <summary>Every pair that has a quote of its own.</summary>
    public IReadOnlyCollection<CurrencyPair> Pairs => pairs.Keys;

    /// <summary>Every currency that has a rate or cap quote.</summary>
    public IReadOnlyCollection<Currency> Currencies => currencies.Keys;

    /// <summary>Takes the quote in. False if that changed nothing, because it is late or a duplicate.</summary>
    public bool Apply(Quote quote)
    {
        var key = InstrumentKey.Of(quote);
        var book = quote is FxQuote ? BookOf(pairs, key.Pair) : BookOf(currencies, key.Currency);
        if (book.TryGetValue(key, out var standing) && (standing.Time > quote.Time || standing == quote))
            return false;
        book[key] = quote;
        return true;
    }

    /// <summary>The instrument's standing quote, if it has one.</summary>
    public Quote? Find(InstrumentKey key) =>
        (key.Pair == default ? currencies.GetValueOrDefault(key.Currency) : pairs.GetValueOrDefault(key.Pair))
            ?.GetValueOrDefault(key);

    /// <summary>The pair's own quotes, in <see cref="InstrumentKey.Order"/>.</summary>
    public IReadOnlyCollection<Quote> Of(CurrencyPair pair) =>
        pairs.TryGetValue(pair, out var book) ? book.Values : [];

    /// <summary>The currency's own quotes, in <see cref="InstrumentKey.Order"/>.</summary>
    public IReadOnlyCollection<Quote> Of(Currency currency) =>
        currencies.TryGetValue(currency, out var book) ? book.Values : [];

    /// <summary>The pair's whole market, in an order that does not depend on how the quotes arrived.</summary>
    public ImmutableArray<Quote> For(CurrencyPair pair) => [.. Of(pair.Domestic), .. Of(pair.Foreign), .. Of(pair)];

    private static Book BookOf<TOwner>(Dictionary<TOwner, Book> books, TOwner owner)
        where TOwner : notnull =>
        CollectionsMarshal.GetValueRefOrAddDefault(books, owner, out _) ??= new(InstrumentKey.Order);
}
