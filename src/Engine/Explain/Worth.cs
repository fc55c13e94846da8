using LsvStream.Domain.Clocks;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Pricing;
using LsvStream.Quant.Products.Lifecycle;

namespace LsvStream.Engine.Explain;

/// <summary>What the holder of a trade has on one model: its value, and what it has paid since some date.</summary>
/// <param name="Mark">Its mark. A trade that is over keeps its last payment there.</param>
/// <param name="Instalments">The payments of earlier fixings, which a mark leaves out after their day.</param>
internal sealed record Worth(Mark Mark, double Instalments)
{
    public double Value => Mark.Paid ? 0 : Mark.Value!.Value;

    public double Cash => Instalments + (Mark.Paid ? Mark.Value!.Value : 0);

    public double Whole => Value + Cash;

    /// <summary>What turns its amounts into the domestic currency.</summary>
    public double ToDomestic => Mark.Currency == Mark.Pair.Domestic ? 1 : Mark.Spot;

    public static Worth[] Of(
        ModelDocument model, IEnumerable<Trade> trades, DateOnly since, Pricer pricer, CancellationToken cancellation)
    {
        var clock = TradingClock.Of(model);
        var today = Today.Of(model, clock);
        var counting = Today.Of(model, clock, countsFrom: since);
        Worth With(Trade trade, Mark mark)
        {
            if (mark.Error is not null || since == model.ValuationDate)
                return new(mark, 0);
            var counted = Position.Of(trade, counting);
            return counted.IsSuccess
                ? new(mark, trade.Size * (counted.Value.Known - Position.Of(trade, today).Value.Known))
                : new(mark with { Error = counted.Failure }, 0);
        }

        Trade[] book = [.. trades];
        return [.. book.Zip(pricer.Price(model, book, cancellation), With)];
    }
}
