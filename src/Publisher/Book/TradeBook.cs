using System.Collections.Immutable;
using LsvStream.Domain.Primitives;

namespace LsvStream.Publisher.Book;

/// <summary>The standing trades by pair. Every instance keeps them all, since the topic is keyed by trade.</summary>
internal sealed class TradeBook
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, Booking> byId = [];
    private readonly Dictionary<CurrencyPair, Dictionary<string, Booking>> byPair = [];

    /// <summary>A trade of the pair was added, amended or removed.</summary>
    public event Action<CurrencyPair>? Changed;

    /// <summary>The same, by the trade's id.</summary>
    public event Action<string>? TradeChanged;

    public int Count
    {
        get
        {
            lock (gate)
                return byId.Count;
        }
    }

    public ImmutableArray<CurrencyPair> Pairs
    {
        get
        {
            lock (gate)
                return [.. byPair.Keys];
        }
    }

    public ImmutableArray<Booking> Of(CurrencyPair pair)
    {
        lock (gate)
            return byPair.TryGetValue(pair, out var trades) ? [.. trades.Values] : [];
    }

    public Booking? Find(string id)
    {
        lock (gate)
            return byId.GetValueOrDefault(id);
    }

    /// <summary>Replaces the id's booking, which is null when there is none, in one step.</summary>
    public void Change(string id, Func<Booking?, Booking?> change)
    {
        Booking? former;
        Booking? next;
        lock (gate)
        {
            former = byId.GetValueOrDefault(id);
            next = change(former);
            if (former is not null)
                Remove(former);
            if (next is not null)
                Add(next);
        }
        if (former is not null && former.Pair != next?.Pair)
            Changed?.Invoke(former.Pair);
        if (next is not null)
            Changed?.Invoke(next.Pair);
        TradeChanged?.Invoke(id);
    }

    private void Add(Booking booking)
    {
        byId[booking.Id] = booking;
        byPair.TryAdd(booking.Pair, []);
        byPair[booking.Pair][booking.Id] = booking;
    }

    private void Remove(Booking booking)
    {
        byId.Remove(booking.Id);
        var trades = byPair[booking.Pair];
        trades.Remove(booking.Id);
        if (trades.Count == 0)
            byPair.Remove(booking.Pair);
    }
}
