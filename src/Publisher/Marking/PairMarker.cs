using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Book;

namespace LsvStream.Publisher.Marking;

/// <summary>Brings one pair's marks up to date with its latest trades, fixings, spot record and model.</summary>
internal sealed class PairMarker(
    TradeBook book, FixingBook fixings, TopicTable<ModelDocument> models, TopicTable<MarketSnapshot> markets,
    BookPricer pricer, MarkingMetrics metrics, TimeProvider clock)
{
    /// <summary>A turn's limit, so that a large book holds up neither other pairs nor its own amendments.</summary>
    private const int Batch = 500;

    /// <summary>Up to about this many trades, the paths cost more than the trades, and a simulation of their own gains little.</summary>
    private const int FewTrades = 50;

    /// <summary>Takes one turn, and says whether more trades are waiting.</summary>
    public bool Mark(CurrencyPair pair, PairMarks standing, MarkPublisher publisher)
    {
        RemoveOrphans(pair, standing, publisher);
        var bookings = book.Of(pair);
        if (bookings.IsEmpty || models.Find(pair.ToString()) is not { Value: { } model } entry)
            return false;
        var version = new MarketVersion(entry.Sequence, fixings.VersionOf(pair));
        var spots = new Lazy<SpotRecord>(() => new(markets.Find(pair.ToString())?.Value, model));
        var trades = bookings
            .Select(booking => TradeWithPast.Of(
                booking, fixings.Complete(booking.Trade, model.ValuationDate), spots, standing.Find(booking.Trade.Id)))
            .ToLookup(standing.IsWrong);
        List<TradeWithPast> wrong = [.. trades[true]];
        List<TradeWithPast> old = [.. trades[false].Where(trade => standing.IsOld(trade, version)).OrderBy(standing.LastBatchOf)];
        List<TradeWithPast>[] batches = old.Count <= FewTrades
            ? [[.. wrong.Take(Batch), .. old]]
            : [[.. wrong.Take(Batch)], [.. old.Take(Batch)]];
        foreach (var batch in batches.Where(batch => batch.Count > 0))
        {
            var start = clock.GetTimestamp();
            var marks = pricer.Mark(model, batch, standing.Lease.Lost);
            metrics.Duration.Observe(clock.GetElapsedTime(start).TotalSeconds);

            // A trade amended or removed meanwhile has asked for another turn, and its old terms must not be published.
            var current = batch.Zip(marks).Where(priced => book.Find(priced.Second.TradeId) == priced.First.Booking).ToList();
            publisher.Publish(standing.Lease, current.Select(priced => priced.Second), entry.Context);
            standing.Record(current, version);
            if (standing.ModelSequence < entry.Sequence)
                metrics.Latency.Observe(Math.Max(0, (clock.GetUtcNow() - entry.Record.Timestamp).TotalSeconds));
            standing.ModelSequence = entry.Sequence;
        }
        return wrong.Count > Batch || old.Count > Batch;
    }

    private void RemoveOrphans(CurrencyPair pair, PairMarks standing, MarkPublisher publisher)
    {
        // A trade that moved to a pair with a model is about to be marked there, and a tombstone from here could land after that.
        bool IsMarkedElsewhere(string id) =>
            book.Find(id) is { } moved && models.Find(moved.Trade.Pair.ToString()) is { IsTombstone: false };
        var orphans = standing.TradeIds.Where(id => book.Find(id)?.Trade.Pair != pair).ToList();
        publisher.Remove(standing.Lease, pair, orphans.Where(id => !IsMarkedElsewhere(id)));
        orphans.ForEach(standing.Forget);
    }
}
