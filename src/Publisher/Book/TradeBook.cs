using System.Collections.Immutable;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Messaging.State;

namespace LsvStream.Publisher.Book;

/// <summary>The standing trades by pair. Every instance keeps them all, since the topic is keyed by trade.</summary>
internal sealed class TradeBook
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, Booking> byId = [];
    private readonly Dictionary<CurrencyPair, Dictionary<string, Booking>> byPair = [];

    public TradeBook(TopicTable<Trade> trades) =>
        trades.Changed += entry => Apply(entry.Key, entry.Value, entry.Record.Timestamp, isLive: trades.IsRestored);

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

    private void Apply(string id, Trade? trade, DateTimeOffset sentAt, bool isLive)
    {
        Booking? former;
        lock (gate)
        {
            if (byId.Remove(id, out former) && byPair[former.Trade.Pair].Remove(id) && byPair[former.Trade.Pair].Count == 0)
                byPair.Remove(former.Trade.Pair);
            if (trade is not null)
            {
                byPair.TryAdd(trade.Pair, []);
                byId[id] = byPair[trade.Pair][id] = former?.Trade.Pair == trade.Pair
                    ? new(trade, former.BookedAt, former.IsSeenFromStart)
                    : new(trade, sentAt, isLive);
            }
        }
        if (former is not null && former.Trade.Pair != trade?.Pair)
            Changed?.Invoke(former.Trade.Pair);
        if (trade is not null)
            Changed?.Invoke(trade.Pair);
        TradeChanged?.Invoke(id);
    }
}

/// <summary>One version of a trade. Each amendment is a new instance.</summary>
/// <param name="trade">The terms.</param>
/// <param name="bookedAt">The timestamp of the first version that this instance saw.</param>
/// <param name="isSeenFromStart">False for a restored trade, whose earlier versions may have been compacted away.</param>
internal sealed class Booking(Trade trade, DateTimeOffset bookedAt, bool isSeenFromStart)
{
    public Trade Trade => trade;

    public DateTimeOffset BookedAt => bookedAt;

    public bool IsSeenFromStart => isSeenFromStart;
}
