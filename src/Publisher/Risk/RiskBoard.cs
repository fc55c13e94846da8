using LsvStream.Domain.Primitives;
using LsvStream.Domain.Risk;
using LsvStream.Messaging.State;

namespace LsvStream.Publisher.Risk;

/// <summary>Each pair's latest risk that has been read whole. The next overwrites it page by page.</summary>
internal sealed class RiskBoard
{
    private readonly Dictionary<CurrencyPair, RiskPages> whole = [];
    private readonly TopicTable<RiskPart> table;

    public RiskBoard(TopicTable<RiskPart> table)
    {
        this.table = table;
        table.Changed += part => Settled(part.Pair);
    }

    /// <summary>The summary, with every trade.</summary>
    public RiskPart? Latest(CurrencyPair pair) => Settled(pair)?.Whole();

    private RiskPages? Settled(CurrencyPair pair)
    {
        lock (whole)
        {
            if (table.Find(pair.ToString())?.Value is not { } summary)
                whole.Remove(pair);
            else if (Assemble(summary) is { } risk)
                whole[pair] = risk;
            return whole.GetValueOrDefault(pair);
        }
    }

    private RiskPages? Assemble(RiskPart summary)
    {
        List<RiskPart> pages = [];
        for (var k = 0; k < summary.Pages; k++)
        {
            if (table.Find(RiskPart.PageKey(summary.Pair, k))?.Value is not { } page || page.RunId != summary.RunId)
                return null;
            pages.Add(page);
        }
        return new(summary, [.. pages]);
    }
}
