using System.Runtime.CompilerServices;
using LsvStream.Domain.Clocks;
using LsvStream.Quant.Claims;
using LsvStream.Quant.Products.Lifecycle;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Products.Payoffs;

/// <summary>Claims of one expiry, on paths. Their barriers must be watched throughout and pay no rebate.</summary>
internal sealed class ClaimSumPayoff(ClaimSum claims, ClockPoint end, Today today) : Payoff(
[
    .. Observable.SpotAndDiscount(end.Time),
    .. claims.Terms.Any(term => term.Claim.HasBarrier)
        ? new Observable[] { new(ObservableKind.Low, end.Time), new(ObservableKind.High, end.Time) }
        : [],
])
{
    private const double OutOfReach = 1e15;
    private readonly double deviation = today.Deviation(end.Time);

    public override double PathShare => 1;

    public override bool HasJumps => claims.Terms.Any(term => term.Claim.HasBarrier || Jumps(term.Claim.Payoff));

    public override SpotRoom Room => new(
        1 - claims.Terms.Max(term => term.Claim.Lower?.Level ?? 0) / today.Spot,
        claims.Terms.Min(term => term.Claim.Upper?.Level ?? OutOfReach) / today.Spot - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Evaluate(ReadOnlySpan<Floats[]> rows, float scale, Floats[] value)
    {
        Array.Clear(value);
        var spot = today.Spot * scale;
        foreach (var (claim, weight) in claims.Terms)
        {
            var payoff = claim.Payoff;
            var edge = new SoftEdge(Jumps(payoff) ? SoftEdge.Share * deviation * today.Spot : 0);
            var from = All(payoff.From > 0 ? payoff.From : -OutOfReach);
            var to = All(Math.Min(payoff.To, OutOfReach));
            var size = payoff.Payment.Times(weight * end.DiscountScale / (claims.IsValuedInForeign ? spot : 1));
            var floor = claim.Lower?.Level ?? -OutOfReach;
            var ceiling = claim.Upper?.Level ?? OutOfReach;

            // A ramp must not reach back past today's spot, where the law of the extreme has its edge.
            var width = SoftEdge.Share * Math.Min(deviation * today.Spot, 0.25 * (ceiling - floor));
            var below = new SoftEdge(Math.Min(width, spot - floor));
            var above = new SoftEdge(Math.Min(width, ceiling - spot));
            var isWatched = claim.HasBarrier;
            for (var i = 0; i < value.Length; i++)
            {
                var rate = rows[0][i] * (float)(scale * end.SpotScale);
                var paid = MulAdd(rate, All(size.Foreign), All(size.Domestic));
                paid *= Min(edge.IsPositive(rate - from), edge.IsPositive(to - rate));
                if (isWatched)
                {
                    var staysUp = below.IsPositive(rows[2][i] * scale - All(floor));
                    paid *= Min(staysUp, above.IsPositive(All(ceiling) - rows[3][i] * scale));
                }
                value[i] = MulAdd(paid, rows[1][i], value[i]);
            }
        }
    }

    private static bool Jumps(TerminalPayoff payoff) =>
        new[] { payoff.From, payoff.To }.Any(at => at is > 0 and < OutOfReach && Math.Abs(payoff.Payment.At(at)) > 1e-9);
}
