using System.Collections.Immutable;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Ingest.Screening;
using LsvStream.Ingest.Views;

namespace LsvStream.Ingest.Folding;

/// <summary>Every pair and currency that Ingest holds, and the controls over them. Not thread-safe.</summary>
internal sealed class FoldedMarkets(LsvSettings settings, TimeProvider clock)
{
    private ImmutableArray<Control> controls = [];

    public Dictionary<CurrencyPair, FoldedPair> Pairs { get; } = [];

    public Dictionary<Currency, QuoteBook> Currencies { get; } = [];

    /// <summary>The pairs that a control keeps out.</summary>
    public HashSet<CurrencyPair> Barred { get; private set; } = [];

    /// <summary>Takes up the stored state. Points that release 1.0 stored are tied to the spot that stands.</summary>
    public void Restore(List<CurrencySnapshot> currencies, List<MarketSnapshot> markets)
    {
        foreach (var market in markets)
            Add(market.Pair, market);
        var quotes = currencies.SelectMany(currency => currency.Quotes).Concat(markets.SelectMany(MarketView.FeedOf));
        foreach (var quote in quotes.Where(quote => quote is not FxSpotQuote))
            BookOf(quote).Restore(quote);
        var waiting = currencies.SelectMany(rates => rates.Held).Concat(markets.SelectMany(market => market.Held));
        foreach (var held in waiting.Where(held => held.Quote is not FxSpotQuote))
            BookOf(held.Quote).Restore(held);
        foreach (var pair in Pairs.Values)
            pair.TiePoints();
    }

    /// <param name="inForce">Oldest first.</param>
    public void Obey(ImmutableArray<Control> inForce)
    {
        controls = inForce;
        Barred = [.. inForce.OfType<RemovePair>().Select(removal => removal.Pair)];
        foreach (var pair in Pairs.Values)
            pair.Obey(inForce);
    }

    /// <summary>Adds the pair if it is new.</summary>
    public FoldedPair Of(CurrencyPair pair)
    {
        if (Pairs.TryGetValue(pair, out var folded))
            return folded;
        folded = Add(pair, null);
        folded.Obey(controls);
        return folded;
    }

    /// <summary>Adds the quote's pair or currency if it is new.</summary>
    public QuoteBook BookOf(Quote quote)
    {
        if (quote is FxQuote fx)
            return Of(fx.Pair).Book;
        var currency = ((CurrencyQuote)quote).Currency;
        if (!Currencies.TryGetValue(currency, out var book))
        {
            book = new() { HeardAt = clock.GetUtcNow() };
            Currencies[currency] = book;
        }
        return book;
    }

    public bool IsKnown(InstrumentKey key)
    {
        if (key.Pair == default)
            return Currencies.GetValueOrDefault(key.Currency)?.Find(key) is not null;
        var pair = Pairs.GetValueOrDefault(key.Pair);
        return key.Type == QuoteType.FxSpot ? pair?.Spot.Standing is not null : pair?.Book.Find(key) is not null;
    }

    /// <summary>A currency's time is that of the latest spot among its pairs.</summary>
    public TermContext ContextOf(Quote quote)
    {
        if (quote is FxQuote fx)
            return Of(fx.Pair).Context;
        var key = InstrumentKey.Of(quote);
        var spotTime = Pairs.Where(pair => key.BearsOn(pair.Key)).Max(pair => pair.Value.Spot.Standing?.Time);
        return new(BookOf(quote), spotTime);
    }

    private FoldedPair Add(CurrencyPair pair, MarketSnapshot? restored)
    {
        var folded = new FoldedPair(pair, settings, Currencies.GetValueOrDefault, restored);
        folded.Book.HeardAt = clock.GetUtcNow();
        Pairs[pair] = folded;
        return folded;
    }
}
