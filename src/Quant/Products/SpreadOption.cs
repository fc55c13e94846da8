using System.Runtime.CompilerServices;
using LsvStream.Domain.Clocks;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;
using LsvStream.Quant.Products.Lifecycle;
using LsvStream.Quant.Products.Payoffs;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products;

internal sealed partial class Positions
{
    public Result<Position> Of(SpreadOptionTrade trade)
    {
        var term = (trade.RateMonths ?? SpreadOptionTrade.DefaultRateMonths) / Observable.MonthsAYear;
        var sign = SignOf(trade.OptionType);
        if (!Timeline.HasFixed(trade.Expiry))
            return new Position(TradeState.Live) { Future = new SpreadPayoff(trade, Timeline.End, term, sign) };
        if (trade.RateFixing is null && trade.Expiry < Today.ModelClock.Today)
        {
            return Failure.MissingData(
                $"The {trade.Pair.Domestic} floating rate of {trade.Expiry:O} is missing: give it as 'rateFixing'.");
        }
        var fixing = Timeline.Rate(trade.Expiry);
        if (!fixing.IsSuccess)
            return fixing.Failure;
        var floating = (trade.Gearing ?? 1) * (trade.RateFixing ?? Today.FloatingRate(term));
        return Expired(Math.Max(0, sign * (fixing.Value / trade.InitialRate - 1 - floating - trade.Strike)));
    }
}

/// <summary>max(sign × (S / initialRate − 1 − gearing × L − K), 0), where L is for a term in years.</summary>
internal sealed class SpreadPayoff(SpreadOptionTrade trade, ClockPoint end, double term, int sign)
    : Payoff([.. Observable.SpotAndDiscount(end.Time), new(ObservableKind.FloatingRate, end.Time, term)]), IHasSlopes
{
    public override double PathShare => 0.5;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        var spot = rows[0];
        var discount = rows[1];
        var rate = rows[2];
        var weight = sign * end.DiscountScale;
        var perSpot = All(weight * scale * end.SpotScale / trade.InitialRate);
        var perRate = All(-weight * (trade.Gearing ?? 1));
        var offset = All(-weight * (1 + trade.Strike));
        for (var i = 0; i < value.Length; i++)
            value[i] = discount[i] * Max(Floats.Zero, MulAdd(spot[i], perSpot, MulAdd(rate[i], perRate, offset)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(ReadOnlySpan<Floats[]> rows, ReadOnlySpan<Floats[]> slopes)
    {
        var spot = rows[0];
        var discount = rows[1];
        var slope = slopes[0];
        Evaluate(rows, scale: 1, slope);
        var perSpot = All(sign * end.DiscountScale * end.SpotScale / trade.InitialRate);
        for (var i = 0; i < slope.Length; i++)
            slope[i] = IfLess(Floats.Zero, slope[i], discount[i] * spot[i] * perSpot);
    }
}
