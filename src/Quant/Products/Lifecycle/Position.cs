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

    private static Result<Position> Resolve(Trade trade, Today today) => trade.Match(new Cases(today));

    private sealed class Cases(Today today) : IProductCases<Result<Position>>
    {
        public Result<Position> Of(VanillaTrade trade) =>
            EuropeanPositions.Vanilla(trade, trade.Strike, trade.OptionType, today);

        public Result<Position> Of(DigitalTrade trade) => EuropeanPositions.Digital(trade, today);

        public Result<Position> Of(SpreadOptionTrade trade) => EuropeanPositions.Spread(trade, today);

        public Result<Position> Of(OneTouchTrade trade) => BarrierPositions.Touch(trade, today);

        public Result<Position> Of(NoTouchTrade trade) => BarrierPositions.Touch(trade, today);

        public Result<Position> Of(KnockInTrade trade) => BarrierPositions.Option(trade, today);

        public Result<Position> Of(KnockOutTrade trade) => BarrierPositions.Option(trade, today);

        public Result<Position> Of(AccumulatorTrade trade) => ScheduledPositions.Strip(trade, today);

        public Result<Position> Of(TarnTrade trade) => ScheduledPositions.Strip(trade, today);

        public Result<Position> Of(PrdcTrade trade) => ScheduledPositions.Prdc(trade, today);
    }
}
