using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Products.Lifecycle;

namespace LsvStream.Quant.Products;

internal sealed partial class Positions
{
    /// <summary>The curves alone value a forward.</summary>
    public Result<Position> Of(ForwardTrade trade)
    {
        var end = Timeline.End;
        var date = trade.FixingDates[0];
        if (!Timeline.HasFixed(date))
        {
            return new Position(TradeState.Live)
            {
                Known = (end.Forward - trade.Strike) * end.DomesticDiscount,
                KnownDelta = end.ForeignDiscount,
            };
        }
        var rate = Timeline.Rate(date);
        return rate.IsSuccess ? Expired(rate.Value * Timeline.Carry() - trade.Strike) : rate.Failure;
    }
}
