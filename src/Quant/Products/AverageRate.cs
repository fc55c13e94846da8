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
    public Result<Position> Of(AverageRateTrade trade)
    {
        var past = Timeline.Rates(trade.Fixings.TakeWhile(Timeline.HasFixed));
        if (!past.IsSuccess)
            return past.Failure;
        var rates = past.Value;
        var sign = SignOf(trade.OptionType);
        var meanSoFar = rates.Length > 0 ? rates.Average() : (double?)null;
        if (rates.Length == trade.Fixings.Length)
            return Expired(Math.Max(0, sign * (rates.Average() - trade.Strike))) with { Accrued = meanSoFar };
        var weight = 1.0 / trade.Fixings.Length;
        ClockPoint[] fixings = [.. trade.Fixings.Skip(rates.Length).Select(Timeline.At)];
        var future = new AverageRatePayoff(fixings, Timeline.End, weight, trade.Strike - weight * rates.Sum(), sign);
        return new Position(TradeState.Live) { Future = future, Accrued = meanSoFar };
    }
}

/// <summary>max(sign × (weight × ΣS − strike), 0) over the fixings to come, with past ones in the strike.</summary>
internal sealed class AverageRatePayoff(ClockPoint[] fixings, ClockPoint end, double weight, double strike, int sign)
    : Payoff(Observable.SpotsThenDiscount(fixings)), IHasSlopes
{
    public override double TypicalTime => fixings[fixings.Length / 3].Time;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        Array.Fill(value, All(-sign * strike));
        for (var k = 0; k < fixings.Length; k++)
        {
            var spot = rows[k];
            var perSpot = All(sign * weight * scale * fixings[k].SpotScale);
            for (var i = 0; i < value.Length; i++)
                value[i] = MulAdd(spot[i], perSpot, value[i]);
        }
        var discount = rows[^1];
        var toDelivery = All(end.DiscountScale);
        for (var i = 0; i < value.Length; i++)
            value[i] = Max(Floats.Zero, value[i]) * discount[i] * toDelivery;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(ReadOnlySpan<Floats[]> rows, ReadOnlySpan<Floats[]> slopes)
    {
        // The last row holds the payments until its own turn comes.
        var paid = slopes[^1];
        Evaluate(rows, scale: 1, paid);
        var discount = rows[^1];
        for (var k = 0; k < fixings.Length; k++)
        {
            var spot = rows[k];
            var slope = slopes[k];
            var perSpot = All(sign * weight * fixings[k].SpotScale * end.DiscountScale);
            for (var i = 0; i < slope.Length; i++)
                slope[i] = IfLess(Floats.Zero, paid[i], discount[i] * spot[i] * perSpot);
        }
    }
}
