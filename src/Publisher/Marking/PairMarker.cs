using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Messaging;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Book;
using LsvStream.Publisher.Closes;
using LsvStream.Publisher.Past;

namespace LsvStream.Publisher.Marking;

/// <summary>Brings one pair's marks up to date, a pass at a time and each pass on one model.</summary>
internal sealed class PairMarker(
    TradeBook book,
    FixingBook fixings,
    TopicTable<ModelDocument> models,
    TopicTable<Mark> marks,
    PairConditions conditions,
    BookPricer pricer,
    DayCloser closer,
    MarkPublisher publisher,
    PassBoard board,
    MarkingMetrics metrics,
    LsvSettings settings,
    TimeProvider clock)
{
    /// <summary>A turn's limit, so that a large book holds up neither other pairs nor its own amendments.</summary>
    private const int Batch = 500;

    /// <summary>Trades and their market are often sent together, and the first mark should then be a value.</summary>
    private const double SecondsToWaitForMarket = 3;

    /// <summary>The same for a service that has just started, whose Ingest may not have read the quotes yet.</summary>
    private static readonly TimeSpan StartUp = TimeSpan.FromSeconds(10);

    private readonly long startedAt = clock.GetTimestamp();

    /// <summary>Takes one turn, and says whether another is needed.</summary>
    public bool Mark(CurrencyPair pair, PairMarks standing)
    {
        RemoveOrphans(pair, standing);
        var condition = conditions.Of(pair);
        if (condition.Obstacle is not null || models.Find(pair.ToString()) is not { Value: { } model } entry)
        {
            MarkWithoutModel(pair, standing, condition);
            return false;
        }
        var latest = new MarketVersion(entry.Sequence, fixings.VersionOf(pair), condition);
        if (standing.Pass is null)
        {
            closer.CloseDaysBefore(entry, standing);
            standing.Pass = new(entry, model, latest);
        }
        var pass = standing.Pass;
        if (!Advance(pair, standing, pass))
            return true;
        standing.Pass = null;
        Complete(standing, pass.Version, pair, pass.Entry);
        return pass.Version != latest;
    }

    /// <summary>Prices the next of the pass's trades, and says whether they were the last.</summary>
    private bool Advance(CurrencyPair pair, PairMarks standing, Pass pass)
    {
        var past = pricer.PastOf(pass.Model);
        var trades = book.Of(pair).Select(booking => past.Of(booking, standing.Find(booking.Id)))
            .ToLookup(standing.IsWrong);
        List<TradeWithPast> wrong = [.. trades[true]];
        List<TradeWithPast> old =
        [
            .. trades[false].Where(trade =>
                standing.IsOld(trade, pass.Version) && !pass.Held.ContainsKey(trade.Booking.Id)),
        ];
        if (wrong.Count + old.Count + pass.Held.Count == 0)
            return true;
        using var span = pass.Entry.Context.StartSpan("mark", pair);
        var cause = span.Context;
        var isLastTurn = wrong.Count + old.Count <= Batch;
        if (!isLastTurn)
            Publish(standing, pass, Price(standing, pass, [.. wrong.Take(Batch)]), cause);
        foreach (var marked in Price(standing, pass, isLastTurn ? [.. wrong, .. old] : [.. old.Take(Batch)]))
            pass.Held[marked.Mark.TradeId] = marked;
        if (isLastTurn)
            Publish(standing, pass, [.. pass.Held.Values], cause);
        return isLastTurn;
    }

    private List<MarkedTrade> Price(PairMarks standing, Pass pass, List<TradeWithPast> trades)
    {
        if (trades.Count == 0)
            return [];
        var start = clock.GetTimestamp();
        var priced = pricer.Mark(pass.Model, trades, standing.Lease.Lost);
        metrics.Duration.Observe(clock.GetElapsedTime(start).TotalSeconds);
        return [.. trades.Zip(priced, (trade, mark) => new MarkedTrade(trade, pass.Version.Condition.Stamp(mark)))];
    }

    private void Publish(PairMarks standing, Pass pass, List<MarkedTrade> trades, MessageContext cause)
    {
        if (trades.Count == 0)
            return;
        Write(standing, pass.Version, trades, cause);
        if (standing.ModelSequence < pass.Entry.Sequence)
            metrics.Latency.Observe(Math.Max(0, (clock.GetUtcNow() - pass.Entry.Record.Timestamp).TotalSeconds));
        standing.ModelSequence = pass.Entry.Sequence;
    }

    private void Write(PairMarks standing, MarketVersion version, IEnumerable<MarkedTrade> trades, MessageContext cause)
    {
        // A trade amended or removed meanwhile has asked for another turn, and its old terms must not be published.
        var current = trades.Where(trade => book.Find(trade.Mark.TradeId) == trade.Past.Booking).ToList();
        publisher.Publish(standing.Lease, current.Select(trade => trade.Mark), cause);
        foreach (var trade in current)
            standing.Record(trade, version);
    }

    private void MarkWithoutModel(CurrencyPair pair, PairMarks standing, PairCondition condition)
    {
        if (condition.Obstacle is not { } obstacle)
            return;
        standing.Pass = null;
        var version = new MarketVersion(Model: 0, Fixings: 0, condition);
        var patience = condition.IsCalibrating ? settings.Book.StaleModelSeconds : SecondsToWaitForMarket;
        var hasStarted = clock.GetElapsedTime(startedAt) > StartUp;
        var unmarked =
            from booking in book.Of(pair)
            where marks.Find(booking.Id) is { IsTombstone: false }
                || (hasStarted && (clock.GetUtcNow() - booking.BookedAt).Duration().TotalSeconds > patience)
            let trade = PairPast.Unknown(booking, standing.Find(booking.Id))
            where standing.IsWrong(trade) || standing.IsOld(trade, version)
            select new MarkedTrade(trade, condition.Stamp(trade.Unpriced(obstacle)));
        Write(standing, version, unmarked, MessageContext.None);
        Complete(standing, version, pair, model: null);
    }

    private void Complete(
        PairMarks standing, MarketVersion version, CurrencyPair pair, TopicEntry<ModelDocument>? model)
    {
        // A trade amended during the pass still has a mark of an earlier model, and the next turn completes it.
        if (standing.Completed == version || standing.Made.Any(trade => standing.IsOld(trade.Past, version)))
            return;
        standing.Completed = version;
        board.Post(new(standing.Lease, pair, model?.Value, model?.Context ?? MessageContext.None, [.. standing.Made]));
    }

    private void RemoveOrphans(CurrencyPair pair, PairMarks standing)
    {
        var orphans = standing.TradeIds.Where(id => book.Find(id)?.Pair != pair).ToList();

        // A trade that has moved is about to be marked on its new pair, and a tombstone could land after that.
        publisher.Remove(standing.Lease, pair, orphans.Where(id => book.Find(id) is null));
        orphans.ForEach(standing.Forget);
    }
}
