using System.Collections.Immutable;
using System.Runtime.InteropServices;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Messaging;

namespace LsvStream.Ingest.Folding;

/// <summary>What became of the quotes of one message.</summary>
/// <param name="Taken">They now stand.</param>
/// <param name="Superseded">They were late, or duplicates.</param>
/// <param name="Skipped">They belong to a pair outside <see cref="ServiceSettings.OnlyPairs"/>.</param>
internal readonly record struct FoldCount(int Taken, int Superseded, int Skipped);

/// <summary>
/// Folds quote messages into the standing market of every pair, and gives a snapshot of each that changed. Not thread-safe.
/// </summary>
internal sealed class QuoteFold
{
    private readonly ServiceSettings settings;
    private readonly TimeProvider clock;
    private readonly HashSet<CurrencyPair> onlyPairs;
    private readonly HashSet<Currency> onlyCurrencies;
    private readonly Dictionary<CurrencyPair, FoldedPair> pairs = [];
    private readonly Dictionary<InstrumentKey, Standing> instruments = [];
    private readonly Changes<CurrencyPair> changedPairs = new();
    private readonly Changes<Currency> changedCurrencies = new();
    private StandingQuotes standing;

    public QuoteFold(ServiceSettings settings, TimeProvider clock, IEnumerable<CurrencySnapshot> currencies,
        IEnumerable<MarketSnapshot> markets)
    {
        (this.settings, this.clock, onlyPairs) = (settings, clock, [.. settings.OnlyPairs]);
        onlyCurrencies = [.. onlyPairs.SelectMany(pair => new[] { pair.Foreign, pair.Domestic })];
        foreach (var market in markets.Where(market => onlyPairs.Count == 0 || onlyPairs.Contains(market.Pair)))
            pairs[market.Pair] = new(market);
        var rates = onlyPairs.Count == 0 ? currencies.SelectMany(currency => currency.Quotes) : [];
        standing = new(rates.Concat(pairs.Values.SelectMany(pair => pair.Published!.Quotes)));
        foreach (var quote in Quotes)
            instruments[InstrumentKey.Of(quote)] = new(quote, -1, default);
        // A listed pair has a snapshot from its first currency quote, which keeps that quote without the shared currencies topic.
        foreach (var pair in onlyPairs)
            pairs.TryAdd(pair, new(null));
        // The former owner may have died between two snapshots of one batch.
        foreach (var pair in pairs.Keys)
            changedPairs.Touch(pair);
    }

    public int PairCount => pairs.Count;

    /// <summary>Whether a pair's first snapshot is waiting, which is when the rest of its market tends to be on the way.</summary>
    public bool HasNewPair => changedPairs.Keys.Any(pair => pairs[pair].Published is null);

    private IEnumerable<Quote> Quotes =>
        standing.Currencies.SelectMany(standing.Of).Concat(standing.Pairs.SelectMany(standing.Of));

    /// <summary>Takes all of a message's quotes, or none.</summary>
    public Result<FoldCount> Apply(TopicRecord record)
    {
        var parsed = record.SizeFailure ?? QuoteJson.Parse(record.Value);
        if (!parsed.IsSuccess)
            return parsed.Failure;
        var quotes = onlyPairs.Count == 0 ? parsed.Value : parsed.Value.RemoveAll(IsOutOfScope);
        if (Check(quotes) is { } failure)
            return failure;
        var taken = 0;
        foreach (var quote in quotes)
            taken += Take(quote, record) ? 1 : 0;
        return new FoldCount(taken, quotes.Length - taken, parsed.Value.Length - quotes.Length);
    }

    /// <summary>What has changed since the last call. The writer gives the sequence numbers.</summary>
    public (List<(MarketSnapshot, MessageContext)> Markets, List<CurrencySnapshot> Currencies) TakeChanges()
    {
        foreach (var pair in pairs.Keys)
        {
            changedPairs.Merge(pair, changedCurrencies, pair.Domestic);
            changedPairs.Merge(pair, changedCurrencies, pair.Foreign);
        }
        List<(MarketSnapshot, MessageContext)> markets = [];
        foreach (var pair in changedPairs.Keys)
        {
            var snapshot = new MarketSnapshot(pair, 0, standing.For(pair)) { SpotExtremes = pairs[pair].Spots.Extremes };
            if (!snapshot.Quotes.IsEmpty && pairs[pair].Publish(snapshot))
                markets.Add((snapshot, changedPairs.ContextOf(pair)));
        }
        List<CurrencySnapshot> currencies = onlyPairs.Count > 0
            ? []
            : [.. changedCurrencies.Keys.Select(currency => new CurrencySnapshot(currency, 0, [.. standing.Of(currency)]))];
        changedPairs.Clear();
        changedCurrencies.Clear();
        return (markets, currencies);
    }

    /// <summary>Forgets a pair's own quotes, until it is quoted again.</summary>
    public void Remove(CurrencyPair pair)
    {
        foreach (var quote in standing.Of(pair))
            instruments.Remove(InstrumentKey.Of(quote));
        standing = new(Quotes.Where(quote => quote is not FxQuote fx || fx.Pair != pair));
        changedPairs.Remove(pair);
        pairs.Remove(pair);
        if (onlyPairs.Contains(pair))
            pairs[pair] = new(null);
    }

    private bool IsOutOfScope(Quote quote) =>
        quote is FxQuote fx ? !onlyPairs.Contains(fx.Pair) : !onlyCurrencies.Contains(((CurrencyQuote)quote).Currency);

    private Failure? Check(ImmutableArray<Quote> quotes)
    {
        var (now, lead) = (clock.GetUtcNow(), TimeSpan.FromSeconds(settings.MaxClockLeadSeconds));
        ImmutableArray<InstrumentKey>.Builder? added = null;
        foreach (var quote in quotes)
        {
            if (QuoteRules.CheckTime(quote, now, lead) is { } early)
                return early;
            if (InstrumentKey.Of(quote) is var key && !instruments.ContainsKey(key))
                (added ??= ImmutableArray.CreateBuilder<InstrumentKey>()).Add(key);
        }
        return added is null ? null : QuoteLimiter.Check(added.DrainToImmutable(), standing, settings);
    }

    private bool Take(Quote quote, TopicRecord record)
    {
        ref var held = ref CollectionsMarshal.GetValueRefOrAddDefault(instruments, InstrumentKey.Of(quote), out var isKnown);
        var isRepeat = isKnown && held.Quote == quote;
        var isOvertaken = isKnown && held.Overtakes(quote, record);
        if (!isOvertaken)
            held = new(quote, record.Partition, record.Timestamp);
        var stands = !isOvertaken && standing.Apply(quote);
        if (quote is FxQuote { Pair: var pair })
        {
            var folded = CollectionsMarshal.GetValueRefOrAddDefault(pairs, pair, out _) ??= new(null);
            // A late spot was still a real price, and partitions reorder quotes all the time.
            var isExtreme = quote is FxSpotQuote spot && !isRepeat
                && folded.Spots.Add(new(spot.Time, record.Timestamp, spot.Rate));
            if (stands || isExtreme)
                changedPairs.Add(pair, record);
        }
        else if (stands)
        {
            changedCurrencies.Add(((CurrencyQuote)quote).Currency, record);
        }
        return stands;
    }

    /// <summary>An instrument's quote, and where it was read.</summary>
    private readonly record struct Standing(Quote Quote, int Partition, DateTimeOffset Timestamp)
    {
        /// <summary>Of equal times the later to arrive stands, and between partitions only the records' timestamps tell which.</summary>
        public bool Overtakes(Quote other, TopicRecord record) =>
            Quote.Time > other.Time
                || (Quote.Time == other.Time && Partition != record.Partition && Timestamp > record.Timestamp);
    }
}
