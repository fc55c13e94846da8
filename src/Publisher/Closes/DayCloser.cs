using System.Collections.Concurrent;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Book;
using LsvStream.Publisher.Marking;

namespace LsvStream.Publisher.Closes;

/// <summary>
/// Closes a pair's past days before its first mark of a new one. So a day that the standing marks have left is closed,
/// and one that they have not is still to be, whatever restarts came between.
/// </summary>
internal sealed class DayCloser(
    ClosingModels closing,
    ClosingConditions conditions,
    CloseArchive archive,
    CloseWriter writer,
    TradeBook book,
    BookPricer pricer,
    KafkaCluster cluster)
{
    /// <summary>
    /// Marks wait this long for a close to be written. After that it goes on being tried behind them.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>
    /// The last day of each pair that this process closed on its model. Until that close has been read back it looks
    /// absent, and a turn that was cut short would write a close with no model over it.
    /// </summary>
    private readonly ConcurrentDictionary<CurrencyPair, DateOnly> lastClosed = [];

    public void CloseDaysBefore(TopicEntry<ModelDocument> latest, PairMarks standing)
    {
        var pair = latest.Value!.Pair;
        var today = latest.Value.ValuationDate;
        var days = closing.Of(pair);
        var markedDay = standing.Marks.Max(DayOf);
        List<Task> writes = [];
        if (cluster.Has(Topics.Closes))
        {
            if (markedDay is { } orphaned && orphaned < today && days.All(day => day.Date != orphaned)
                && lastClosed.GetValueOrDefault(pair) != orphaned && archive.Summary(pair, orphaned) is null)
            {
                var last = standing.Marks.Where(mark => (DayOf(mark) ?? orphaned) == orphaned);
                writes.Add(writer.WriteAsync(standing.Lease, new(pair, orphaned, Model: null, [.. last])));
            }
            foreach (var day in days.Where(day => day.Date < today && !(day.Date < markedDay)))
            {
                var rolledAt = days.Find(next => next.Date > day.Date)?.OpenedAt ?? latest.Record.Timestamp;
                if (day.Last.Value is not { } model || IsClosedOn(model))
                    continue;
                writes.Add(writer.WriteAsync(standing.Lease, Close(model, rolledAt, standing)));
                lastClosed[pair] = day.Date;
            }
        }
        closing.ForgetBefore(pair, today);
        Task.WaitAll([.. writes], Patience);
    }

    private bool IsClosedOn(ModelDocument model) =>
        archive.Summary(model.Pair, model.ValuationDate)?.Totals?.ModelSequence >= model.Sequence;

    private DayClose Close(ModelDocument model, DateTimeOffset rolledAt, PairMarks standing)
    {
        var past = pricer.PastAtClose(model);
        var trades = book.Of(model.Pair)
            .Where(booking => booking.BookedAt <= rolledAt || standing.Find(booking.Id) is not null)
            .Select(booking => past.Of(booking, standing.Find(booking.Id)));
        var marks = pricer.Mark(model, [.. trades], standing.Lease.Lost);
        var condition = conditions.Of(model, standing.Marks);
        return new(model.Pair, model.ValuationDate, model, [.. marks.Select(condition.Stamp)]);
    }

    /// <summary>Null for a mark made with no model. Release 1.0 wrote no valuation date.</summary>
    private static DateOnly? DayOf(Mark mark) =>
        mark.ModelId.Length == 0 ? null : mark.ValuationDate ?? FxDay.ValuationDate(mark.AsOf);
}
