using System.Collections.Immutable;
using LsvStream.Domain.Controls;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Ingest.Screening;
using LsvStream.Messaging;

namespace LsvStream.Ingest.Folding;

/// <summary>Folds quote messages into every pair's market, and gives a snapshot of each that changed.</summary>
/// <remarks>Not thread-safe.</remarks>
internal sealed class QuoteFold
{
    private readonly TimeProvider clock;
    private readonly TimeSpan allowedLead;
    private readonly HashSet<CurrencyPair> onlyPairs;
    private readonly HashSet<Currency> onlyCurrencies;
    private readonly FoldedMarkets held;
    private readonly Places places;
    private readonly TermScreen terms;
    private readonly Changes<CurrencyPair> changedPairs = new();
    private readonly Changes<Currency> changedCurrencies = new();
    private readonly HashSet<CurrencyPair> removedPairs = [];
    private readonly HashSet<Currency> removedCurrencies = [];

    public QuoteFold(
        LsvSettings settings, TimeProvider clock, IEnumerable<CurrencySnapshot> currencies,
        IEnumerable<MarketSnapshot> markets, params ImmutableArray<Control> controls)
    {
        this.clock = clock;
        allowedLead = TimeSpan.FromSeconds(settings.Service.MaxClockLeadSeconds);
        onlyPairs = [.. settings.Service.OnlyPairs];
        onlyCurrencies = [.. onlyPairs.SelectMany(pair => new[] { pair.Foreign, pair.Domestic })];
        held = new(settings, clock);
        places = new(settings, held.Pairs, held.Currencies);
        terms = new(settings.Feed, new(settings.Feed));
        var own = markets.Where(market => onlyPairs.Count == 0 || onlyPairs.Contains(market.Pair));
        held.Restore(onlyPairs.Count == 0 ? [.. currencies] : [], [.. own]);

        // That marks every pair as changed: the former owner may have died between two snapshots of one batch.
        Obey(controls);
    }

    public int PairCount => held.Pairs.Count;

    /// <summary>Whether a pair's first snapshot is waiting, when the rest of its market may be on the way.</summary>
    public bool HasNewPair => changedPairs.Keys.Any(pair => held.Pairs[pair].Published is null);

    /// <summary>Refuses all of a message's quotes, or none. Single ones may still be held back.</summary>
    public Result<FoldCount> Apply(TopicRecord record)
    {
        var parsed = record.SizeFailure ?? QuoteJson.Parse(record.Value);
        if (!parsed.IsSuccess)
            return parsed.Failure;
        var quotes = parsed.Value.RemoveAll(IsOutOfScope);
        var now = clock.GetUtcNow();
        if (Admit(quotes, now) is { } failure)
            return failure;
        var count = new FoldCount(0, 0, Skipped: parsed.Value.Length - quotes.Length);

        // Spot goes first, since it sets the time and the scale by which the others are judged.
        foreach (var spot in quotes.OfType<FxSpotQuote>())
        {
            var pair = held.Of(spot.Pair);
            pair.Book.HeardAt = now;
            count = count.With(Note(spot, record, pair.Offer(spot, new(record.Partition, record.Timestamp))));
        }

        // Rates go before the points that may be judged by them.
        var others = quotes.Where(quote => quote is not FxSpotQuote).OrderBy(quote => quote is FxQuote);
        foreach (var owned in others.GroupBy(held.BookOf))
        {
            owned.Key.HeardAt = now;
            count = Offer([.. owned], record, count);
        }
        foreach (var pair in quotes.OfType<FxQuote>().Select(quote => quote.Pair).Distinct())
            held.Of(pair).TiePoints();
        return count;
    }

    /// <summary>Puts these controls in force, oldest first, and no others.</summary>
    public void Obey(ImmutableArray<Control> controls)
    {
        held.Obey(controls);
        foreach (var pair in held.Barred.Where(held.Pairs.ContainsKey))
            Evict(pair);

        // A listed pair has a snapshot from its first currency quote, which keeps that quote without lsv.currencies.
        foreach (var pair in onlyPairs.Except(held.Barred))
            held.Of(pair);
        foreach (var pair in held.Pairs.Keys)
            changedPairs.Touch(pair);
    }

    /// <summary>What has changed since the last call. The writer gives the sequence numbers.</summary>
    public FoldChanges TakeChanges()
    {
        foreach (var pair in held.Pairs.Keys)
        {
            changedPairs.Merge(pair, changedCurrencies, pair.Domestic);
            changedPairs.Merge(pair, changedCurrencies, pair.Foreign);
        }
        var changes = new FoldChanges([], onlyPairs.Count > 0 ? [] : [.. changedCurrencies.Keys.Select(SnapshotOf)])
        {
            RemovedPairs = [.. removedPairs],
            RemovedCurrencies = [.. removedCurrencies],
        };
        var now = clock.GetUtcNow();
        foreach (var pair in changedPairs.Keys)
        {
            if (held.Pairs[pair].TakeSnapshot(now) is { } snapshot)
                changes.Markets.Add(new(snapshot, changedPairs.ContextOf(pair)));
        }
        changedPairs.Clear();
        changedCurrencies.Clear();
        removedPairs.Clear();
        removedCurrencies.Clear();
        return changes;
    }

    /// <summary>Forgets a pair's own quotes, until it is quoted again.</summary>
    public void Remove(CurrencyPair pair)
    {
        changedPairs.Remove(pair);
        held.Pairs.Remove(pair);
        if (onlyPairs.Contains(pair) && !held.Barred.Contains(pair))
            held.Of(pair);
    }

    private void Evict(CurrencyPair pair)
    {
        if (held.Pairs[pair].Published is not null)
            removedPairs.Add(pair);
        Remove(pair);
    }

    private CurrencySnapshot SnapshotOf(Currency currency) =>
        new(currency, 0, [.. held.Currencies[currency].Quotes]) { Held = [.. held.Currencies[currency].Held] };

    private bool IsOutOfScope(Quote quote) => quote is FxQuote fx
        ? held.Barred.Contains(fx.Pair) || (onlyPairs.Count > 0 && !onlyPairs.Contains(fx.Pair))
        : onlyPairs.Count > 0 && !onlyCurrencies.Contains(((CurrencyQuote)quote).Currency);

    /// <summary>Checks the message against the clock and the limits, and makes room for it.</summary>
    private Failure? Admit(ImmutableArray<Quote> quotes, DateTimeOffset now)
    {
        foreach (var quote in quotes)
        {
            if (QuoteRules.CheckTime(quote, now, allowedLead) is { } early)
                return early;
        }
        var added = quotes.Select(InstrumentKey.Of).Where(key => !held.IsKnown(key)).ToList();
        if (added.Count == 0)
            return null;
        var room = places.MakeRoom(added, now);
        if (!room.IsSuccess)
            return room.Failure;
        room.Value.Pairs.ForEach(Evict);
        foreach (var currency in room.Value.Currencies)
        {
            held.Currencies.Remove(currency);
            changedCurrencies.Remove(currency);
            removedCurrencies.Add(currency);
        }
        return null;
    }

    /// <summary>Screens one message's rates, points and vols of one pair or currency.</summary>
    private FoldCount Offer(List<Quote> quotes, TopicRecord record, FoldCount count)
    {
        var context = held.ContextOf(quotes[0]);
        var broad = quotes.Exists(quote => terms.Jumps(quote, context)) ? terms.BroadMoves(quotes, context) : [];
        foreach (var quote in quotes)
        {
            var isBroad = broad.Contains(InstrumentKey.Of(quote).Series);
            var screened = terms.Offer(quote, new(record.Partition, record.Timestamp), context, isBroad);
            count = count.With(Note(quote, record, screened));
        }
        return count;
    }

    private Screened Note(Quote quote, TopicRecord record, Screened screened)
    {
        if (screened.Verdict == Verdict.Superseded)
            return screened;
        if (quote is FxQuote fx)
            changedPairs.Add(fx.Pair, record);
        else
            changedCurrencies.Add(((CurrencyQuote)quote).Currency, record);
        return screened;
    }
}
