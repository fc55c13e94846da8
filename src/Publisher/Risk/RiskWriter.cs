using LsvStream.Domain.Primitives;
using LsvStream.Domain.Risk;
using LsvStream.Messaging.State;
using LsvStream.Publisher.Marking;

namespace LsvStream.Publisher.Risk;

/// <summary>Keeps a pair's keys on the risk topic: its pages, then its summary, and no page left over.</summary>
internal sealed class RiskWriter(PublisherGroup group, TopicTable<RiskPart> table)
{
    /// <summary>Whether the topic holds the risk of any of the pair's trades, or an error in place of it.</summary>
    public bool HasTrades(CompletedPass pass) =>
        group.Risk.HasValue(pass.Lease, RiskPart.PageKey(pass.Pair, 0))
        || table.Find(pass.Pair.ToString())?.Value is { Pages: > 0 } or { Error: not null };

    public async Task WriteAsync(CompletedPass pass, RiskPages risk)
    {
        await Task.WhenAll(risk.Pages.Select(page => group.Risk.WriteAsync(pass.Lease, page, pass.Context)));
        await group.Risk.WriteAsync(pass.Lease, risk.Summary, pass.Context);
        await RemoveAsync(pass, KeysOf(pass.Pair).Except([risk.Summary.Key, .. risk.Pages.Select(page => page.Key)]));
    }

    public Task RemoveAllAsync(CompletedPass pass) => RemoveAsync(pass, KeysOf(pass.Pair));

    private Task RemoveAsync(CompletedPass pass, IEnumerable<string> keys) =>
        Task.WhenAll(keys.Select(key => group.Risk.RemoveAsync(pass.Lease, pass.Pair, key)));

    private List<string> KeysOf(CurrencyPair pair) =>
        [.. table.Entries.Where(entry => entry.Pair == pair).Select(entry => entry.Key)];
}
