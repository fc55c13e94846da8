using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using LsvStream.Domain.Clocks;
using LsvStream.Quant.Claims;
using LsvStream.Quant.Products.Lifecycle;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products.Payoffs;

/// <summary>Claims of one expiry, on paths. Their barriers must be watched throughout and pay no rebate.</summary>
internal sealed class ClaimSumPayoff(ClaimSum claims, ClockPoint end, Today today) : Payoff(Observed(claims, end.Time))
{
    /// <summary>Stands for a level that is absent: no spot reaches it, and single precision holds it.</summary>
    private const double OutOfReach = 1e15;

    /// <summary>A payment at the end of its range that is under this is the rounding of a strike, not a jump.</summary>
    private const double LeastJump = 1e-9;

    /// <summary>The spread that two barriers leave to spot is at most this share of their distance.</summary>
    private const double SpreadBetweenBarriers = 0.25;

    /// <summary>The standard deviation of spot at the expiry.</summary>
    private readonly double spread = today.Deviation(end.Time) * today.Spot;

    public override double PathShare => 1;

    public override bool HasJumps => claims.Terms.Any(term => term.Claim.HasBarrier || Jumps(term.Claim.Payoff));

    public override SpotRoom Room => new(
        Down: 1 - claims.Terms.Max(term => term.Claim.Lower?.Level ?? 0) / today.Spot,
        Up: claims.Terms.Min(term => term.Claim.Upper?.Level ?? OutOfReach) / today.Spot - 1);

    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        Array.Clear(value);
        Span<Floats> paid = stackalloc Floats[value.Length];
        foreach (var (claim, weight) in claims.Terms)
        {
            Pay(claim.Payoff, weight, rows[0], scale, paid);
            if (claim.HasBarrier)
                Cancel(claim, low: rows[2], high: rows[3], scale, paid);
            Discount(paid, rows[1], value);
        }
    }

    private static ImmutableArray<Observable> Observed(ClaimSum claims, double time) =>
        claims.Terms.Any(term => term.Claim.HasBarrier)
            ? [.. Observable.SpotAndDiscount(time), new(ObservableKind.Low, time), new(ObservableKind.High, time)]
            : Observable.SpotAndDiscount(time);

    private static bool Jumps(TerminalPayoff payoff)
    {
        bool JumpsAt(double level) => level is > 0 and < OutOfReach && Math.Abs(payoff.Payment.At(level)) > LeastJump;
        return JumpsAt(payoff.From) || JumpsAt(payoff.To);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Discount(Span<Floats> paid, Floats[] discount, Floats[] value)
    {
        for (var i = 0; i < value.Length; i++)
            value[i] = MulAdd(paid[i], discount[i], value[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pay(TerminalPayoff payoff, double weight, Floats[] spot, float scale, Span<Floats> paid)
    {
        var edge = new SoftEdge(Jumps(payoff) ? SoftEdge.Share * spread : 0);
        var from = All(payoff.From > 0 ? payoff.From : -OutOfReach);
        var to = All(Math.Min(payoff.To, OutOfReach));
        var toFixing = All(scale * end.SpotScale);
        var perUnit = weight * end.DiscountScale / (claims.IsValuedInForeign ? today.Spot * scale : 1);
        var foreign = All(perUnit * payoff.Payment.Foreign);
        var domestic = All(perUnit * payoff.Payment.Domestic);
        for (var i = 0; i < paid.Length; i++)
        {
            var rate = spot[i] * toFixing;
            paid[i] = MulAdd(rate, foreign, domestic) * Min(edge.IsPositive(rate - from), edge.IsPositive(to - rate));
        }
    }

    /// <summary>Takes the payment from each path that touched a barrier.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cancel(Claim claim, Floats[] low, Floats[] high, float scale, Span<Floats> paid)
    {
        var floor = claim.Lower?.Level ?? -OutOfReach;
        var ceiling = claim.Upper?.Level ?? OutOfReach;

        // A ramp must not reach back past today's spot, where the law of the extreme has its edge.
        var spot = today.Spot * scale;
        var width = SoftEdge.Share * Math.Min(spread, SpreadBetweenBarriers * (ceiling - floor));
        var below = new SoftEdge(Math.Min(width, spot - floor));
        var above = new SoftEdge(Math.Min(width, ceiling - spot));
        var floors = All(floor);
        var ceilings = All(ceiling);
        for (var i = 0; i < paid.Length; i++)
            paid[i] *= Min(below.IsPositive(low[i] * scale - floors), above.IsPositive(ceilings - high[i] * scale));
    }
}
