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
    : Payoff(Observable.SpotsThenDiscount(fixings)), IHasSlopes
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

    // A foreign unit is worth S then, and is converted back at today's spot, so a move of spot cancels.
    private double WorthPerSpot => terms.Slope * End.DiscountScale * End.SpotScale * Legs.Carry(End) / ForeignSpot ?? 0;

    private double ConstantWorth => ForeignSpot is null ? terms.Slope * End.DiscountScale : 0;

    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        SumSquares(rows, scale, value);
        Pay(rows[^2], rows[^1], value);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Differentiate(ReadOnlySpan<Floats[]> rows, ReadOnlySpan<Floats[]> slopes)
    {
        var last = slopes[^1];
        SumSquares(rows, scale: 1, last);
        Span<Floats> onSquares = stackalloc Floats[last.Length];
        DifferentiatePayment(rows[^2], rows[^1], last, onSquares);

        // A return rises with the spot that ends it, and falls with the one before.
        Span<Floats> returns = stackalloc Floats[last.Length];
        for (var k = fixings.Length - 1; k >= 0; k--)
        {
            WriteReturns(k, rows, scale: 1, returns);
            for (var i = 0; i < returns.Length; i++)
            {
                var onReturn = onSquares[i] * returns[i] * 2f;
                slopes[k][i] += onReturn;
                if (k > 0)
                    slopes[k - 1][i] = -onReturn;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumSquares(ReadOnlySpan<Floats[]> rows, float scale, Floats[] sums)
    {
        Array.Fill(sums, All(PastSquares));
        Span<Floats> returns = stackalloc Floats[sums.Length];
        for (var k = 0; k < fixings.Length; k++)
        {
            WriteReturns(k, rows, scale, returns);
            for (var i = 0; i < sums.Length; i++)
                sums[i] += returns[i] * returns[i];
        }
    }

    /// <summary>The logarithmic returns that end on a fixing. The swap's very first fixing ends none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteReturns(int fixing, ReadOnlySpan<Floats[]> rows, float scale, Span<Floats> returns)
    {
        var after = rows[fixing];
        if (fixing > 0)
        {
            var before = rows[fixing - 1];
            var carry = All(fixings[fixing].SpotScale / fixings[fixing - 1].SpotScale);
            for (var i = 0; i < returns.Length; i++)
                returns[i] = Log(after[i] * carry / before[i]);
        }
        else if (LastRate is { } last)
        {
            var perSpot = All(scale * fixings[0].SpotScale / last);
            for (var i = 0; i < returns.Length; i++)
                returns[i] = Log(after[i] * perSpot);
        }
        else
        {
            returns.Clear();
        }
    }

    /// <summary>Turns each path's sum of squares into its discounted payment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pay(Floats[] spot, Floats[] discount, Floats[] value)
    {
        var perSpot = All(WorthPerSpot);
        var constant = All(ConstantWorth);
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

    /// <summary>Turns each sum of squares into the payment's slope in ln S, and gives its slope in that sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DifferentiatePayment(Floats[] spot, Floats[] discount, Floats[] sums, Span<Floats> onSquares)
    {
        var perSquare = All(terms.PerSquare);
        var cap = All(terms.MaxVariance);
        for (var i = 0; i < sums.Length; i++)
        {
            var variance = Min(sums[i] * perSquare, cap);
            var realised = terms.IsOnVariance ? variance : Sqrt(variance);
            var perVariance = terms.IsOnVariance ? Floats.One : IfLess(Floats.Zero, realised, All(0.5f) / realised);
            var inForeign = discount[i] * spot[i] * All(WorthPerSpot);
            var worth = MulAdd(discount[i], All(ConstantWorth), inForeign);
            onSquares[i] = IfLess(variance, cap, worth * perVariance * perSquare);
            sums[i] = (realised - All(terms.Level)) * inForeign;
        }
    }
}
