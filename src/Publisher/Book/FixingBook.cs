using System.Collections.Concurrent;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Messaging.State;

namespace LsvStream.Publisher.Book;

/// <summary>The streamed fixings, which fill in the past of the trades that lack them.</summary>
internal sealed class FixingBook
{
    private readonly TopicTable<Fixing> table;
    private readonly ConcurrentDictionary<CurrencyPair, long> versions = [];

    public FixingBook(TopicTable<Fixing> table)
    {
        this.table = table;
        table.Changed += Take;
    }

    /// <summary>A fixing of the pair was added, corrected or removed.</summary>
    public event Action<CurrencyPair>? Changed;

    /// <summary>Rises with each change to the pair's fixings.</summary>
    public long VersionOf(CurrencyPair pair) => versions.GetValueOrDefault(pair);

    public double? RateOn(CurrencyPair pair, DateOnly date) => table.Find(Fixing.KeyOf(pair, date))?.Value?.Rate;

    private void Take(TopicEntry<Fixing> entry)
    {
        // A tombstone has only its key to name the pair.
        if (CurrencyPair.Parse(entry.Key.Split('/')[0]) is not { IsSuccess: true, Value: var pair })
            return;
        if (!entry.IsTombstone || versions.ContainsKey(pair))
            versions.AddOrUpdate(pair, 1, (_, version) => version + 1);
        Changed?.Invoke(pair);
    }
}
