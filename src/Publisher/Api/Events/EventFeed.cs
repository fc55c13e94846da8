using System.Collections.Immutable;
using System.Text.Json;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Subscribers;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Page;

namespace LsvStream.Publisher.Api.Events;

/// <summary>A client of the event stream, and what it asked for.</summary>
internal sealed record EventClient(CurrencyPair? Pair, ImmutableArray<string> Types)
{
    public EventOutbox Outbox { get; } = new();

    public void Offer(CurrencyPair pair, ServerEvent message)
    {
        var type = message.Type == EventFeed.Removed ? EventFeed.Mark : message.Type;
        if ((Pair is null || Pair == pair) && Types.Contains(type))
            Outbox.Add(message);
    }
}

/// <summary>Turns what the topics bring into events for the connected clients.</summary>
internal sealed class EventFeed
{
    public const int MaxClients = 64;
    public const string Pair = "pair", Mark = "mark", Removed = "removed", Book = "book", Close = "close";
    public const string Risk = "risk";

    private readonly Lock gate = new();
    private readonly ServedTables tables;
    private readonly PairDirectory directory;
    private ImmutableArray<EventClient> clients = [];

    public EventFeed(ServedTables tables, PairDirectory directory)
    {
        this.tables = tables;
        this.directory = directory;
        tables.Models.Changed += model => Send(model.Pair, () => SummaryOf(model.Pair));
        tables.Statuses.Changed += status => Send(status.Pair, () => SummaryOf(status.Pair));
        tables.Marks.Changed += mark => Send(mark.Pair, () => MarkOrRemoval(mark));
        tables.Books.Changed += totals => Send(totals.Pair, () => Whole(Book, totals));
        tables.Closes.Changed += part => Send(part.Pair, () => IsSummary(part) ? Whole(Close, part) : null);
        tables.Risk.Changed += part => Send(part.Pair, () => part.Value is { Page: null } ? Whole(Risk, part) : null);
    }

    public static ImmutableArray<string> Types { get; } = [Pair, Mark, Book, Close, Risk];

    /// <summary>Gives the client what stands, and then every change. False when there are too many.</summary>
    public bool Connect(EventClient client)
    {
        // Under the lock, so that nothing that stands is offered after a newer change.
        lock (gate)
        {
            if (clients.Length >= MaxClients)
                return false;
            clients = clients.Add(client);
            foreach (var pair in directory.Pairs())
                client.Offer(pair, SummaryOf(pair));
            foreach (var mark in tables.Marks.Entries)
                client.Offer(mark.Pair, MarkOrRemoval(mark));
            foreach (var totals in tables.Books.Entries)
                client.Offer(totals.Pair, Whole(Book, totals)!);
            foreach (var summary in tables.Risk.Entries.Where(part => part.Value is { Page: null }))
                client.Offer(summary.Pair, Whole(Risk, summary)!);
            return true;
        }
    }

    public void Disconnect(EventClient client)
    {
        lock (gate)
            clients = clients.Remove(client, ReferenceEqualityComparer.Instance);
    }

    private void Send(CurrencyPair pair, Func<ServerEvent?> make)
    {
        lock (gate)
        {
            if (clients.IsEmpty || make() is not { } message)
                return;
            foreach (var client in clients)
                client.Offer(pair, message);
        }
    }

    private ServerEvent SummaryOf(CurrencyPair pair) => new(
        Pair, $"{Pair} {pair}", () => JsonSerializer.SerializeToUtf8Bytes(directory.Summarize(pair), PageJson.Options));

    private static ServerEvent MarkOrRemoval(TopicEntry<Mark> mark) => Whole(Mark, mark) ?? new(
        Removed,
        $"{Mark} {mark.Key}",
        () => JsonSerializer.SerializeToUtf8Bytes(new TradeRemoved(mark.Key, mark.Sequence), PageJson.Options));

    private static ServerEvent? Whole<T>(string type, TopicEntry<T> entry)
        where T : class => entry.Record.Value is { } json ? new(type, $"{type} {entry.Key}", () => json) : null;

    /// <summary>The other parts' keys go on past the date.</summary>
    private static bool IsSummary(TopicEntry<ClosePart> part) => part.Key.Count('/') == 1;
}
