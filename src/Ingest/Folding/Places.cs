using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Ingest.Screening;

namespace LsvStream.Ingest.Folding;

/// <summary>The pairs and currencies that must go for a message's new ones to fit.</summary>
internal sealed record Evictions(List<CurrencyPair> Pairs, List<Currency> Currencies);

/// <summary>
/// Keeps Ingest within its limits, which also bound every later role and the metric labels. When all places are taken,
/// what is no market gives way to a newcomer.
/// </summary>
internal sealed class Places(
    LsvSettings settings, Dictionary<CurrencyPair, FoldedPair> pairs, Dictionary<Currency, QuoteBook> currencies)
{
    /// <summary>Time enough for the rest of a market to follow its first quote.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMinutes(1);

    /// <param name="added">The instruments of one message that have no standing quote yet.</param>
    /// <param name="now">The service's time.</param>
    public Result<Evictions> MakeRoom(List<InstrumentKey> added, DateTimeOffset now)
    {
        var byPair = added.Distinct().Where(key => key.Pair != default).ToLookup(key => key.Pair);
        var byCurrency = added.Distinct().Where(key => key.Pair == default).ToLookup(key => key.Currency);
        var crowded = Crowded(byPair, pair => pairs.GetValueOrDefault(pair)?.InstrumentCount)
            ?? Crowded(byCurrency, currency => currencies.GetValueOrDefault(currency)?.Instruments.Count);
        if (crowded is not null)
            return crowded;

        var bringsVols = added.Exists(key => key.Type == QuoteType.FxVol);
        var idlePairs = pairs.Where(held => !byPair.Contains(held.Key) && GivesWay(held.Value, bringsVols, now))
            .OrderBy(held => held.Value.InstrumentCount).ThenBy(held => held.Value.Book.HeardAt);
        var evictedPairs = Evict(byPair, pairs, idlePairs.Select(held => held.Key), "pair");
        if (!evictedPairs.IsSuccess)
            return evictedPairs.Failure;

        bool IsUsed(Currency currency) => pairs.Keys.Except(evictedPairs.Value).Concat(byPair.Select(keys => keys.Key))
            .Any(pair => pair.Domestic == currency || pair.Foreign == currency);
        var isNeeded = byCurrency.Any(keys => IsUsed(keys.Key));
        var idleCurrencies = currencies
            .Where(held => !byCurrency.Contains(held.Key) && !IsUsed(held.Key))
            .Where(held => isNeeded || now - held.Value.HeardAt > Grace)
            .OrderBy(held => held.Value.Instruments.Count).ThenBy(held => held.Value.HeardAt);
        var evictedCurrencies = Evict(byCurrency, currencies, idleCurrencies.Select(held => held.Key), "currency");
        return evictedCurrencies.IsSuccess
            ? new Evictions(evictedPairs.Value, evictedCurrencies.Value)
            : evictedCurrencies.Failure;
    }

    private bool GivesWay(FoldedPair held, bool newcomerHasVols, DateTimeOffset now)
    {
        var silence = now - held.Book.HeardAt;
        var isMarket = held.HasVols && held.Spot.Standing is not null;
        if (isMarket)
            return silence > TimeSpan.FromDays(settings.Feed.DropAfterDays);
        return silence > Grace || (newcomerHasVols && !held.HasVols);
    }

    private Failure? Crowded<TOwner>(ILookup<TOwner, InstrumentKey> added, Func<TOwner, int?> held)
    {
        var limit = settings.Service.MaxInstruments;
        return added.FirstOrDefault(keys => (held(keys.Key) ?? 0) + keys.Count() > limit) is { } crowded
            ? Failure.BadInput($"{crowded.Key} would have too many instruments: service.maxInstruments is {limit}.")
            : null;
    }

    private Result<List<TOwner>> Evict<TOwner, TState>(
        ILookup<TOwner, InstrumentKey> added, Dictionary<TOwner, TState> held, IEnumerable<TOwner> idle, string kind)
        where TOwner : notnull
    {
        var limit = settings.Service.MaxPairs;
        var newcomers = added.Select(keys => keys.Key).Where(owner => !held.ContainsKey(owner)).ToList();
        var excess = Math.Min(held.Count + newcomers.Count - limit, newcomers.Count);
        List<TOwner> evicted = excess > 0 ? [.. idle.Take(excess)] : [];
        if (evicted.Count >= excess)
            return evicted;
        var refused = newcomers[^(excess - evicted.Count)];
        return Failure.BadInput($"{refused} would be one {kind} too many: service.maxPairs is {limit}.");
    }
}
