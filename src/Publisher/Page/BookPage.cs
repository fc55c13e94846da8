using LsvStream.Domain.Marks;
using LsvStream.Domain.Trades;

namespace LsvStream.Publisher.Page;

/// <summary>The first rows of a pair's book, by trade id, and how many there are in all.</summary>
internal sealed record BookPage(int Count, BookRow[] Rows)
{
    private const int MaxRows = 200;

    /// <summary>Keeps the rows whose id, or one of whose labels, contains the filter.</summary>
    public static BookPage Of(IEnumerable<Trade> trades, IEnumerable<Mark> marks, string filter)
    {
        var rows = new Dictionary<string, BookRow>();
        foreach (var trade in trades)
            rows[trade.Id] = new(trade.Id, trade, Mark: null);
        foreach (var mark in marks)
            rows[mark.TradeId] = new(mark.TradeId, rows.GetValueOrDefault(mark.TradeId)?.Trade, mark);
        var wanted = rows.Values.Where(row => row.Mentions(filter)).ToList();
        return new(wanted.Count, [.. wanted.OrderBy(row => row.Id, StringComparer.Ordinal).Take(MaxRows)]);
    }
}

/// <summary>A new trade has no mark yet, and a refused one has a mark and no terms.</summary>
internal sealed record BookRow(string Id, Trade? Trade, Mark? Mark)
{
    public bool Mentions(string text) => (Mark?.Labels?.Values ?? []).Prepend(Id)
        .Any(name => name.Contains(text, StringComparison.OrdinalIgnoreCase));
}
