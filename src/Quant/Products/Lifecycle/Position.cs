using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Products.Lifecycle;

/// <summary>A unit of a trade once its past is applied: a known value, plus a payoff still to simulate.</summary>
/// <param name="State">Where the trade is in its life.</param>
/// <param name="Known">What needs no simulation. A trade that is over keeps the value of its last day.</param>
/// <param name="Future">What does; null when nothing is left.</param>
/// <param name="Accrued">What past fixings have added up to, for the whole trade.</param>
/// <param name="KnownDelta">The derivative of <paramref name="Known"/> in spot.</param>
internal sealed record Position(TradeState State, double Known = 0, Payoff? Future = null, double? Accrued = null, double KnownDelta = 0)
{
    public static Result<Position> Of(Trade trade, Today today)
    {
        var position = Resolve(trade, today);
        if (position is not { IsSuccess: true, Value.Future.LastDay: 0 })
            return position;

        // Only today's fixing is left, and spot is all that is known of it.
        var step = 1e-7 * today.Spot;
        double FixedAt(double rate) => Resolve(trade.WithFixings(today.Date, date => date == today.Date ? rate : null), today).Value.Known;
        var value = FixedAt(today.Spot);
        return position.Value with { Future = null, Known = value, KnownDelta = (FixedAt(today.Spot + step) - value) / step };
    }

    private static Result<Position> Resolve(Trade trade, Today today) => trade switch
    {
        VanillaTrade vanilla => EuropeanPositions.Vanilla(vanilla, vanilla.Strike, vanilla.OptionType, today),
        DigitalTrade digital => EuropeanPositions.Digital(digital, today),
        SpreadOptionTrade spread => EuropeanPositions.Spread(spread, today),
        TouchTrade touch => BarrierPositions.Touch(touch, today),
        BarrierOptionTrade option => BarrierPositions.Option(option, today),
        ForwardStripTrade strip => ScheduledPositions.Strip(strip, today),
        PrdcTrade prdc => ScheduledPositions.Prdc(prdc, today),
        _ => Failure.BadInput($"{trade.GetType().Name} is not a product."),
    };
}
