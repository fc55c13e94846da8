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
    public Result<Position> Of(VarianceSwapTrade trade) => Swap(trade, new(trade, IsOnVariance: true));

    public Result<Position> Of(VolatilitySwapTrade trade) => Swap(trade, new(trade, IsOnVariance: false));

    private Result<Position> Swap(RealisedVolTrade trade, RealisedVolTerms terms)
    {
        var past = Timeline.Rates(trade.Fixings.TakeWhile(Timeline.HasFixed));
        if (!past.IsSuccess)
            return past.Failure;
        var rates = past.Value;
        var squares = rates.Skip(1).Select((rate, k) => Math.Pow(Math.Log(rate / rates[k]), 2)).ToList();
        var volSoFar = squares.Count > 0 ? Math.Sqrt(terms.ReturnsAYear * squares.Average()) : (double?)null;
        if (rates.Length == trade.Fixings.Length)
        {
            var payment = Payout(trade).Times(terms.Payout(squares.Sum()));
            return Owed(trade, TradeState.Expired, payment) with { Accrued = volSoFar };
        }
        var future = new RealisedVolPayoff(terms, [.. trade.Fixings.Skip(rates.Length).Select(Timeline.At)])
        {
            End = Timeline.End,
            PastSquares = squares.Sum(),
            LastRate = rates.Length > 0 ? rates[^1] : null,
            ForeignSpot = IsValuedInForeign(trade) ? Today.Spot : null,
        };
        return new Position(TradeState.Live) { Future = future, Accrued = volSoFar };
    }
}

/// <summary>A swap pays <see cref="Slope"/> × (X − <see cref="Level"/>), where X is the capped σ² or σ.</summary>
internal sealed record RealisedVolTerms(RealisedVolTrade Trade, bool IsOnVariance)
{
    private const double VolPoint = 0.01;

    public double ReturnsAYear => Trade.Annualisation ?? RealisedVolTrade.DefaultAnnualisation;

    /// <summary>σ² over the sum of all the squared returns.</summary>
    public double PerSquare => ReturnsAYear / (Trade.Fixings.Length - 1);

    public double MaxVariance => Trade.Cap * Trade.Cap ?? float.MaxValue;

    public double Slope => (IsOnVariance ? 1 / (2 * Trade.Strike) : 1) / VolPoint;

    public double Level => IsOnVariance ? Trade.Strike * Trade.Strike : Trade.Strike;

    public double Payout(double squares)
    {
        var variance = Math.Min(PerSquare * squares, MaxVariance);
        return Slope * ((IsOnVariance ? variance : Math.Sqrt(variance)) - Level);
    }
}

/// <summary>A variance or volatility swap with fixings to come.</summary>
internal sealed class RealisedVolPayoff(RealisedVolTerms terms, ClockPoint[] fixings)
    : Payoff(Observable.SpotsThenDiscount(fixings))
{
    public required ClockPoint End { get; init; }

    /// <summary>The sum of the squared returns that have fixed.</summary>
    public required double PastSquares { get; init; }

    /// <summary>The rate that the next return starts from; null before the first fixing.</summary>
    public required double? LastRate { get; init; }

    /// <summary>Today's spot if the swap pays, and is valued in, the foreign currency.</summary>
    public required double? ForeignSpot { get; init; }

    /// <summary>A move of spot changes only the next return.</summary>
    public override double TypicalTime => fixings[0].Time;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        Array.Fill(value, All(PastSquares));
        if (LastRate is { } last)
        {
            var perSpot = All(scale * fixings[0].SpotScale / last);
            for (var i = 0; i < value.Length; i++)
                value[i] += Square(Log(rows[0][i] * perSpot));
        }
        for (var k = 1; k < fixings.Length; k++)
        {
            var before = rows[k - 1];
            var after = rows[k];
            var carry = All(fixings[k].SpotScale / fixings[k - 1].SpotScale);
            for (var i = 0; i < value.Length; i++)
                value[i] += Square(Log(after[i] * carry / before[i]));
        }
        Pay(rows[^2], rows[^1], value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Square(Floats x) => x * x;

    /// <summary>Turns each path's sum of squares into its discounted payment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pay(Floats[] spot, Floats[] discount, Floats[] value)
    {
        // A foreign unit is worth S then, and is converted back at today's spot, so a move of spot cancels.
        var weight = terms.Slope * End.DiscountScale;
        var perSpot = All(weight * End.SpotScale * Legs.Carry(End) / ForeignSpot ?? 0);
        var constant = All(ForeignSpot is null ? weight : 0);
        var perSquare = All(terms.PerSquare);
        var cap = All(terms.MaxVariance);
        var level = All(terms.Level);
        for (var i = 0; i < value.Length; i++)
        {
            var variance = Min(value[i] * perSquare, cap);
            var realised = terms.IsOnVariance ? variance : Sqrt(variance);
            value[i] = (realised - level) * discount[i] * MulAdd(spot[i], perSpot, constant);
        }
    }
}
