using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Messaging;
using LsvStream.Messaging.State;

namespace LsvStream.Publisher.Book;

/// <summary>
/// Fills the book from the trades topic. Only a tombstone takes a trade out: when the topic has lost one, or holds
/// only an invalid amendment of it, its terms come back from its mark.
/// </summary>
internal sealed class BookKeeper : ITopicTable
{
    private readonly TradeBook book;
    private readonly TopicTable<Trade> trades;
    private readonly TopicTable<Mark> marks;

    /// <summary>The ids whose last message is invalid.</summary>
    private readonly ConcurrentDictionary<string, RefusedMessage> refusals = [];

    /// <summary>The ids that the restore found tombstoned. The table soon forgets an old tombstone.</summary>
    private readonly ConcurrentDictionary<string, bool> removed = [];

    private readonly RestoredLives lives = new();
    private volatile bool hasRecovered;

    public BookKeeper(TradeBook book, TopicTable<Trade> trades, TopicTable<Mark> marks)
    {
        this.book = book;
        this.trades = trades;
        this.marks = marks;
        trades.Restoring += lives.Note;
        trades.Applied += Note;
        trades.Changed += Take;
        trades.Refused += Refuse;
        trades.Replaced += LoseAll;
    }

    public Task Restored => trades.Restored;

    public bool IsBlank => trades.IsBlank;

    public async Task CatchUpAsync(CancellationToken cancellation)
    {
        await Task.WhenAll(trades.CatchUpAsync(cancellation), marks.CatchUpAsync(cancellation));
        hasRecovered = true;
        var unbooked = marks.Entries.Select(mark => mark.Key).Union(refusals.Keys).Where(id => book.Find(id) is null);
        foreach (var id in unbooked)
            book.Change(id, former => former ?? Recover(id));
    }

    private void Note(TopicEntry<Trade> entry)
    {
        refusals.TryRemove(entry.Key, out _);
        if (entry.IsTombstone && !trades.IsRestored)
            removed[entry.Key] = true;
        else
            removed.TryRemove(entry.Key, out _);
    }

    private void Take(TopicEntry<Trade> entry) => book.Change(entry.Key, former =>
    {
        if (entry.Value is not { } trade)
            return null;
        var sentAt = entry.Record.Timestamp;
        var life = trades.IsRestored ? new(sentAt, FormerEnd: sentAt) : lives.Take(entry);
        var isAmendment = former?.Pair == trade.Pair;
        return new(trade)
        {
            BookedAt = isAmendment && former!.Trade is not null ? former.BookedAt : life.BookedAt,
            FormerLifeEnd = isAmendment ? former!.FormerLifeEnd : life.FormerEnd,
            TopicId = trades.TopicId,
            Refusal = refusals.GetValueOrDefault(entry.Key)?.Cause,
        };
    });

    private void Refuse(TopicRecord record, Failure cause)
    {
        if (record.Key is not { } id)
            return;
        var heading = TradeJson.Identify(record.Value);
        if (heading?.Id != id && trades.Find(id) is null && book.Find(id) is null && hasRecovered)
            return;
        refusals[id] = new(cause, record.Timestamp, heading?.Id == id ? heading : null);
        if (book.Find(id) is not null || hasRecovered)
            book.Change(id, former => former is null ? Recover(id) : former with { Refusal = cause });
    }

    private void LoseAll()
    {
        foreach (var booking in book.Pairs.SelectMany(pair => book.Of(pair)))
            book.Change(booking.Id, former => former is null ? null : former with { IsLost = true });
    }

    /// <summary>The booking of an id that has no good terms on the topic; null if it is no trade.</summary>
    private Booking? Recover(string id)
    {
        var refusal = refusals.GetValueOrDefault(id);
        var wasRemoved = removed.ContainsKey(id) || trades.Find(id) is { IsTombstone: true };
        if (wasRemoved || marks.Find(id) is not { Value: { } mark } entry)
            return refusal is { Heading: { } heading } ? Unreadable(heading, refusal) : null;
        var isLost = mark.Memory?.Lost == true || trades.IsBlank || IsAnotherTopic(mark.Memory?.TopicId);
        if (refusal is null && !isLost)
            return null;
        var bookedAt = mark.Watch?.BookedAt ?? entry.Record.Timestamp;
        var booking = TermsIn(mark) is { } trade
            ? new Booking(trade) { BookedAt = bookedAt }
            : new Booking(HeadingOf(mark)) { BookedAt = bookedAt };
        return booking with { TopicId = trades.TopicId, IsLost = isLost, Refusal = refusal?.Cause };
    }

    private bool IsAnotherTopic(string? topicId) =>
        topicId is not null && trades.TopicId is not null && topicId != trades.TopicId;

    private Booking Unreadable(TradeHeading trade, RefusedMessage refusal)
    {
        var heading = new Mark
        {
            TradeId = trade.Id,
            Pair = trade.Pair,
            Product = trade.Product,
            Currency = trade.Pair.Domestic,
            Labels = trade.Labels,
        };
        return new(heading) { BookedAt = refusal.SentAt, TopicId = trades.TopicId, Refusal = refusal.Cause };
    }

    private static Trade? TermsIn(Mark mark) =>
        mark.Memory?.Terms is { } terms
        && TradeJson.Parse(JsonMarshal.GetRawUtf8Value(terms)) is { IsSuccess: true, Value: var trade }
        && trade.Id == mark.TradeId
            ? trade
            : null;

    private static Mark HeadingOf(Mark mark) => new()
    {
        TradeId = mark.TradeId,
        Pair = mark.Pair,
        Product = mark.Product,
        Currency = mark.Currency,
        Notional = mark.Notional,
        NotionalCurrency = mark.NotionalCurrency,
        Labels = mark.Labels,
    };

    private sealed record RefusedMessage(Failure Cause, DateTimeOffset SentAt, TradeHeading? Heading);
}
