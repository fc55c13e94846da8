using LsvStream.Domain.Marks;
using LsvStream.Messaging.Ownership;
using LsvStream.Publisher.Book;

namespace LsvStream.Publisher.Marking;

/// <summary>The marks that stand for one pair under one lease, and what each was made from.</summary>
internal sealed class PairMarks(Lease lease, IEnumerable<Mark> restored)
{
    private readonly Dictionary<string, Standing> marks = restored.ToDictionary(mark => mark.TradeId, mark => new Standing(mark, null, 0));
    private long batches;

    public Lease Lease => lease;

    public IEnumerable<string> TradeIds => marks.Keys;

    /// <summary>The sequence of the latest model that this instance has marked on.</summary>
    public long? ModelSequence { get; set; }

    public Mark? Find(string tradeId) => marks.GetValueOrDefault(tradeId)?.Mark;

    /// <summary>Whether the standing mark, if any, is of other terms or has the barrier untouched: wrong, not merely old.</summary>
    public bool IsWrong(TradeWithPast trade) =>
        marks.GetValueOrDefault(trade.Trade.Id)?.Inputs is not { } inputs
        || inputs.Booking != trade.Booking || inputs.IsTouched != trade.IsTouched;

    public bool IsOld(TradeWithPast trade, MarketVersion market) => marks.GetValueOrDefault(trade.Trade.Id)?.Inputs?.Market != market;

    /// <summary>Lower for a trade that has waited longer.</summary>
    public long LastBatchOf(TradeWithPast trade) => marks.GetValueOrDefault(trade.Trade.Id)?.Batch ?? 0;

    public void Record(IEnumerable<(TradeWithPast Trade, Mark Mark)> batch, MarketVersion market)
    {
        batches++;
        foreach (var (trade, mark) in batch)
            marks[mark.TradeId] = new(mark, new(trade.Booking, trade.IsTouched, market), batches);
    }

    /// <summary>The topic holds some other mark of the trade than ours, so the next turn replaces or removes it.</summary>
    public void Doubt(string tradeId) => marks[tradeId] = new(Find(tradeId), null, 0);

    public void Forget(string tradeId) => marks.Remove(tradeId);

    private sealed record Standing(Mark? Mark, Inputs? Inputs, long Batch);

    private sealed record Inputs(Booking Booking, bool IsTouched, MarketVersion Market);
}

/// <summary>Changes whenever a pair's model or fixings do.</summary>
internal readonly record struct MarketVersion(long Model, long Fixings);
