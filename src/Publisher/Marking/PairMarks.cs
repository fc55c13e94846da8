using LsvStream.Domain.Marks;
using LsvStream.Messaging.Ownership;
using LsvStream.Publisher.Past;

namespace LsvStream.Publisher.Marking;

/// <summary>The marks that stand for one pair under one lease, and what each was made from.</summary>
internal sealed class PairMarks(Lease lease, IEnumerable<Mark> restored)
{
    private readonly Dictionary<string, Standing> marks =
        restored.ToDictionary(mark => mark.TradeId, mark => new Standing(mark));

    public Lease Lease => lease;

    public IEnumerable<string> TradeIds => marks.Keys;

    public IEnumerable<Mark> Marks => marks.Values.Select(standing => standing.Mark).OfType<Mark>();

    /// <summary>The marks made under this lease, with their trades.</summary>
    public IEnumerable<MarkedTrade> Made => marks.Values
        .Where(standing => standing.Past is not null)
        .Select(standing => new MarkedTrade(standing.Past!, standing.Mark!));

    /// <summary>The pass that is under way, if any.</summary>
    public Pass? Pass { get; set; }

    /// <summary>What the last complete pass was made on; null once a mark has come or gone since.</summary>
    public MarketVersion? Completed { get; set; }

    /// <summary>The sequence of the latest model that this instance has marked on.</summary>
    public long? ModelSequence { get; set; }

    public Mark? Find(string tradeId) => marks.GetValueOrDefault(tradeId)?.Mark;

    /// <summary>Whether the standing mark, if any, is of other terms or other touches: wrong, not merely old.</summary>
    public bool IsWrong(TradeWithPast trade) =>
        marks.GetValueOrDefault(trade.Booking.Id)?.Past is not { } marked
        || marked.Booking != trade.Booking
        || marked.OpenBarriers != trade.OpenBarriers
        || marked.IsTouchUnconfirmed != trade.IsTouchUnconfirmed
        || marked.IsUnwatched != trade.IsUnwatched;

    public bool IsOld(TradeWithPast trade, MarketVersion market) =>
        marks.GetValueOrDefault(trade.Booking.Id)?.Market != market;

    public void Record(MarkedTrade trade, MarketVersion market) =>
        Replace(trade.Mark.TradeId, new(trade.Mark, trade.Past, market));

    /// <summary>The topic holds another mark of the trade than ours, so the next turn replaces or removes it.</summary>
    public void Doubt(string tradeId) => Replace(tradeId, new(Find(tradeId)));

    public void Forget(string tradeId) => Replace(tradeId, null);

    private void Replace(string tradeId, Standing? standing)
    {
        Completed = null;
        Pass?.Held.Remove(tradeId);
        if (standing is null)
            marks.Remove(tradeId);
        else
            marks[tradeId] = standing;
    }

    private sealed record Standing(Mark? Mark, TradeWithPast? Past = null, MarketVersion? Market = null);
}
