using LsvStream.Domain.Explain;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Engine.Explain;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Book;
using LsvStream.Publisher.Closes;
using LsvStream.Publisher.Marking;
using LsvStream.Publisher.Past;
using LsvStream.Publisher.Risk;

namespace LsvStream.Publisher.Explain;

/// <summary>Explains a book's move from a close to the latest model, on any instance.</summary>
internal sealed class MoveSinceClose(
    TradeBook book,
    TopicTable<ModelDocument> models,
    TopicTable<Mark> marks,
    CloseArchive archive,
    PairConditions conditions,
    BookPricer pricer,
    MarksFirst priority)
{
    public Result<MoveReport> Of(ClosePart close, CancellationToken cancellation)
    {
        var pair = close.Pair;
        if (conditions.Of(pair).Obstacle is { } obstacle)
            return obstacle;
        if (models.Find(pair.ToString())?.Value is not { } latest)
            return Failure.MissingData($"{pair} has no model.");
        if (archive.Model(pair, close.Date) is not { } closing)
            return Failure.MissingData($"The close of {pair} on {close.Date:O} has no model.");

        var closed = archive.Marks(close).DistinctBy(mark => mark.TradeId).ToDictionary(mark => mark.TradeId);
        var then = pricer.PastAtClose(closing);
        var now = pricer.PastOf(latest);
        var booked = book.Of(pair).Where(booking => booking.Trade is not null)
            .OrderBy(booking => booking.Id, StringComparer.Ordinal)
            .Select(booking => now.Of(booking, marks.Find(booking.Id)?.Value))
            .ToLookup(trade => closed.ContainsKey(trade.Booking.Id));
        var held = booked[true].ToLookup(trade => trade.SpotDoesNotCount);
        var across = held[false].Select(trade => new TradeAcross(
            then.Of(trade.Booking, closed[trade.Booking.Id]).Trade!, trade.Trade!));

        var explained = new MoveExplainer(closing, latest, priority.Pricer, cancellation).Explain(across);
        if (!explained.IsSuccess)
            return explained;
        var report = explained.Value;
        var added = priority.Pricer.Price(latest, booked[false].Select(trade => trade.Trade!), cancellation);
        var removed = closed.Values.Where(mark => book.Find(mark.TradeId)?.Pair != pair);
        return report with
        {
            Trades = [.. report.Trades, .. held[true].Select(AwaitingModel)],
            BookChanges = new(
                Added: added.Sum(Domestic),
                Amended: report.Trades.Sum(trade => Amendment(trade, closed[trade.TradeId], closing)),
                Removed: removed.Sum(mark => -Domestic(mark))),
        };
    }

    /// <summary>The pricer would take the model's spot for a touch, which the book's own mark refuses to.</summary>
    private static TradeMove AwaitingModel(TradeWithPast trade)
    {
        var mark = trade.Finish(trade.Booking.Heading with { State = TradeState.Live });
        return new(mark.TradeId, mark.Product, mark.Currency) { Error = mark.Error };
    }

    private static double Amendment(TradeMove trade, Mark closed, ModelDocument closing)
    {
        var toDomestic = trade.Currency == closing.Pair.Domestic ? 1 : closing.Spot;
        return trade.Move is { } move ? toDomestic * move.Before - Domestic(closed) : 0;
    }

    /// <summary>As a mark counts in the book's totals.</summary>
    private static double Domestic(Mark mark) => Totals.Of(mark.Pair, [mark]).Value;
}
