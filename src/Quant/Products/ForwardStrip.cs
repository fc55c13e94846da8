using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Products.Lifecycle;
using LsvStream.Quant.Products.Strips;

namespace LsvStream.Quant.Products;

internal sealed partial class Positions
{
    public Result<Position> Of(AccumulatorTrade trade)
    {
        var terms = new StripTerms(trade);
        var ledger = new StripLedger(terms, gains: 0, count: 0);
        var position = Strip(trade, terms, ledger);
        return position.IsSuccess ? position.Value with { Accrued = ledger.Dealt * trade.Size } : position;
    }

    public Result<Position> Of(TarnTrade trade)
    {
        var terms = new StripTerms(trade);
        var ledger = new StripLedger(terms, trade.Accrued, trade.AccruedCount ?? 0);
        var position = Strip(trade, terms, ledger);
        return position.IsSuccess ? position.Value with { Accrued = ledger.Gains } : position;
    }

    /// <summary>A payment counts in the value through its fixing's day, and the last one for good.</summary>
    private Result<Position> Strip(ForwardStripTrade trade, StripTerms terms, StripLedger ledger)
    {
        if (ledger.State != TradeState.Live)
            return new Position(ledger.State) { IsPaid = true };
        var past = Timeline.CountFixed(trade.Fixings);
        var unpaid = 0.0;
        for (var k = 0; k < past; k++)
        {
            var date = trade.Fixings[k];
            var rate = Timeline.Rate(date);
            if (!rate.IsSuccess)
                return rate.Failure;
            var payment = ledger.Enter(k, rate.Value);
            var isLast = ledger.State != TradeState.Live || k == trade.Fixings.Length - 1;
            if (isLast || date >= Today.CountsFrom)
                unpaid += payment * Timeline.At(date).DomesticDiscount;
            if (isLast)
            {
                var state = ledger.State == TradeState.Live ? TradeState.Expired : ledger.State;
                return new Position(state) { Known = unpaid, IsPaid = Timeline.IsPaid(Timeline.At(date)) };
            }
        }
        StripFixing[] fixings = [.. Enumerable.Range(past, trade.Fixings.Length - past).Select(ToCome)];
        var future = new StripPayoff(new(terms, fixings, ledger.TargetLeft, ledger.CountLeft), Today.Spot);
        return new Position(TradeState.Live) { Known = unpaid, Future = future };

        StripFixing ToCome(int index)
        {
            var point = Timeline.At(trade.Fixings[index]);
            var start = index > past ? Timeline.At(trade.Fixings[index - 1]).Time : 0;
            var period = Today.Spread.Over(start, point.Time);
            return new(index, point, terms.Strike(index), terms.Weight(index), Today.Deviation(point.Time), period);
        }
    }
}
