using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Book;

namespace LsvStream.Publisher.Marking;

/// <summary>
/// Finds the trade ids whose record on the marks topic is not of the pair that the book has them on, if any. An owner's
/// own memory misses these: a trade can go between leaving one pair and being marked on the next, and another
/// instance's write can land late.
/// </summary>
internal sealed class StrayMarks
{
    private readonly Lock gate = new();
    private readonly Dictionary<CurrencyPair, HashSet<string>> waiting = [];
    private readonly TradeBook book;
    private readonly TopicTable<Mark> marks;

    public StrayMarks(TradeBook book, TopicTable<Mark> marks)
    {
        this.book = book;
        this.marks = marks;

        // Each side changes before it looks at the other, so of two changes at once at least one sees both.
        book.TradeChanged += Check;
        marks.Changed += entry => Check(entry.Key);
    }

    /// <summary>The pair has a mark to remove, or one to make again.</summary>
    public event Action<CurrencyPair>? Found;

    /// <summary>The ids found for the pair since it last asked, if they still concern it.</summary>
    public List<string> Take(CurrencyPair pair)
    {
        HashSet<string>? ids;
        lock (gate)
            waiting.Remove(pair, out ids);
        return [.. (ids ?? []).Where(id => PairsConcerned(id).Contains(pair))];
    }

    private void Check(string id)
    {
        foreach (var pair in PairsConcerned(id))
        {
            lock (gate)
            {
                waiting.TryAdd(pair, []);
                waiting[pair].Add(id);
            }
            Found?.Invoke(pair);
        }
    }

    private IEnumerable<CurrencyPair> PairsConcerned(string id)
    {
        var booked = book.Find(id)?.Pair;
        if (marks.Find(id) is not { } mark || mark.Pair == booked)
            yield break;
        if (!mark.IsTombstone)
            yield return mark.Pair;
        if (booked is { } pair)
            yield return pair;
    }
}
