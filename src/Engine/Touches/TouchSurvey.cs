using System.Collections.Immutable;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Touches;

/// <summary>The sensitivities of the touches to the mixing, which serve while the market stays near.</summary>
/// <param name="Touches">The touches then.</param>
/// <param name="Mixing">What fitted them then, under deterministic rates.</param>
/// <param name="Curves">For each touch, its price against the mixing of its own term.</param>
/// <param name="Slopes">For each term but the last, the slope of every touch's price in its mixing.</param>
/// <param name="Prior">The mixing that is taken where the touches cannot tell.</param>
internal sealed record TouchSurvey(
    ImmutableArray<ResolvedTouch> Touches, TouchMixing Mixing, PriceCurve[] Curves, double[][] Slopes, double Prior)
{
    /// <summary>Whether these are the same contracts, in the same order.</summary>
    public bool Covers(ImmutableArray<ResolvedTouch> touches) =>
        touches.Length == Touches.Length
        && touches.Zip(Touches, (now, then) => now.Key == then.Key && now.Expiry == then.Expiry).All(same => same)
        && touches.DistinctBy(touch => touch.Time).Count() == Mixing.Expiries.Length;

    /// <summary>One step towards the quotes, term by term, from the prices that a mixing gave.</summary>
    public Correction Correct(ImmutableArray<ResolvedTouch> touches, TouchMixing mixing, double[] prices)
    {
        var next = mixing;
        double[] expected = [.. prices];
        foreach (var (term, share) in mixing.Shares.Index())
        {
            int[] own = [.. Enumerable.Range(0, touches.Length).Where(k => mixing.TermOf(touches[k]) == term)];
            CurveTarget Target(int k) => new(Curves[k], Curves[k].At(share) + touches[k].Quote.Price - expected[k]);
            var moved = TermFit.Mixing(Array.ConvertAll(own, Target), Prior);
            foreach (var k in own)
                expected[k] += Curves[k].At(moved) - Curves[k].At(share);
            for (var k = own[^1] + 1; k < expected.Length; k++)
                expected[k] += Slopes[term][k] * (moved - share);
            next = next.With(term, moved);
        }
        return new(next, LargestMove: expected.Zip(prices, (after, before) => Math.Abs(after - before)).Max());
    }
}

/// <summary>A better mixing, and the most that it is expected to move a price.</summary>
internal sealed record Correction(TouchMixing Mixing, double LargestMove)
{
    public bool IsWorthMaking => LargestMove > TouchPolicy.Settled;
}
