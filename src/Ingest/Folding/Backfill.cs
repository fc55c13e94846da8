using System.Collections.Immutable;
using LsvStream.Domain.Markets;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Settings;
using LsvStream.Messaging;
using LsvStream.Messaging.Ownership;
using LsvStream.Messaging.Running;

namespace LsvStream.Ingest.Folding;

/// <summary>Folds the older quotes that a new group started after, in the background, while live ones go on.</summary>
/// <remarks>A pair that has just been added to <c>onlyPairs</c> gets from them whatever is seldom quoted.</remarks>
internal sealed class Backfill
{
    // No partition has this number, so these quotes lose any tie with one that was read live.
    private const int NoPartition = -1;

    private readonly List<TopicRecord> outcome = [];
    private readonly Task folding;

    public Backfill(TopicHistory history, LsvSettings settings, TimeProvider clock, Lease lease) =>
        folding = Threads.Run("backfill", () =>
        {
            var fold = new QuoteFold(settings, clock, currencies: [], markets: []);
            foreach (var record in history.Read(lease.Lost))
                fold.Apply(record);
            var changes = fold.TakeChanges();
            foreach (var (market, _) in changes.Markets)
                outcome.AddRange(RecordsOf(market));
            outcome.AddRange(changes.Currencies.Select(rates => RecordOf(rates.Quotes, DateTimeOffset.UnixEpoch)));
        });

    public bool IsDone => folding.IsCompleted;

    /// <summary>Offers the live fold what history left standing, with the highs and lows of spot.</summary>
    public void PassTo(QuoteFold fold)
    {
        folding.GetAwaiter().GetResult();
        foreach (var record in outcome)
            fold.Apply(record);
    }

    private static IEnumerable<TopicRecord> RecordsOf(MarketSnapshot market) => market.SpotExtremes
        .SelectMany(day => day.AllPoints())
        .Distinct()
        .OrderBy(tick => tick.Time)
        .Select(tick => RecordOf([new FxSpotQuote(tick.Time, market.Pair, tick.Rate)], tick.ReceivedAt))
        .Append(RecordOf(market.Quotes, DateTimeOffset.UnixEpoch));

    private static TopicRecord RecordOf(ImmutableArray<Quote> quotes, DateTimeOffset timestamp)
    {
        var json = QuoteJson.Serialize(quotes);
        return new(Topic: "", NoPartition, Offset: 0, timestamp, Key: null, json, json.Length, Headers: null);
    }
}
