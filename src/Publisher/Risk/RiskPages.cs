using System.Collections.Immutable;
using LsvStream.Domain.Risk;

namespace LsvStream.Publisher.Risk;

/// <summary>A pair's risk, cut into messages that each stay far below Kafka's 1 MB, however large the book.</summary>
internal sealed record RiskPages(RiskPart Summary, ImmutableArray<RiskPart> Pages)
{
    /// <summary>A page ends once it has this much.</summary>
    private const int PageBytes = 256 * 1024;

    /// <summary>The one list of the total that grows with the book. So many take about 100 kB.</summary>
    private const int MaxGaps = 1000;

    public static RiskPages Of(RiskPart whole)
    {
        var heading = whole with { Total = null, Error = null, Warnings = null };
        ImmutableArray<RiskPart> pages =
            [.. Cut(whole.Trades ?? []).Select((trades, page) => heading with { Page = page, Trades = [.. trades] })];
        return new(WithNearestGaps(whole) with { Trades = null, Pages = pages.Length }, pages);
    }

    /// <summary>The summary with every page's trades.</summary>
    public RiskPart Whole() => Summary with { Trades = [.. Pages.SelectMany(page => page.Trades ?? [])] };

    private static RiskPart WithNearestGaps(RiskPart risk)
    {
        if (risk is not { Total: { Gaps.Length: > MaxGaps } total, Spot: { } spot })
            return risk;
        var nearest = total.Gaps.OrderBy(gap => Math.Abs(gap.Level - spot)).Take(MaxGaps);
        var warning = $"The total has only the {MaxGaps} gaps nearest to spot, of {total.Gaps.Length}.";
        return risk with
        {
            Total = total with { Gaps = [.. nearest.OrderBy(gap => gap.Level)] },
            Warnings = [.. risk.Warnings ?? [], warning],
        };
    }

    private static List<List<TradeRisk>> Cut(IEnumerable<TradeRisk> trades)
    {
        List<List<TradeRisk>> pages = [];
        var bytes = PageBytes;
        foreach (var trade in trades)
        {
            if (bytes >= PageBytes)
            {
                pages.Add([]);
                bytes = 0;
            }
            pages[^1].Add(trade);
            bytes += RiskJson.Serialize(trade).Length;
        }
        return pages;
    }
}
