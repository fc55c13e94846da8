using LsvStream.Quant.Markets;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Smiles;

/// <summary>Static arbitrage at the quoted strikes, with a margin so that a finite local vol fits.</summary>
internal static class Arbitrage
{
    /// <summary>The least probability around a strike, as a share of what its own vol would put there.</summary>
    private const double MinDensityShare = 0.02;

    /// <summary>The least forward variance, as a share of the later option's: a tenth of its vol.</summary>
    private const double MinForwardVarianceShare = 0.01;

    /// <summary>Call prices must fall with the strike, and be convex in it.</summary>
    public static Defect? Within(PricedSmile smile)
    {
        var points = smile.Points;
        for (var i = 0; i < points.Length; i++)
        {
            if (smile.SlopeBefore(i + 1) - smile.SlopeBefore(i) > MinDensityShare * LognormalMass(smile, i))
                continue;
            var pillar = points[i].Pillar;
            if (i == points.Length - 1 && i > 0)
            {
                var before = points[i - 1].Pillar;
                return new(WarningCode.SpreadArbitrage, $"the call price does not fall from {before} to {pillar}");
            }
            return new(
                WarningCode.ButterflyArbitrage, $"a butterfly around {pillar} would cost next to nothing, or less");
        }
        return null;
    }

    /// <summary>Total variance must rise with expiry at each forward moneyness.</summary>
    public static Defect? Between(PricedSmile one, PricedSmile other)
    {
        var early = one.Time < other.Time ? one : other;
        var late = one.Time < other.Time ? other : one;
        foreach (var point in late.Points)
        {
            var variance = point.Vol * point.Vol;
            var margin = MinForwardVarianceShare * variance * (late.Time - early.Time);
            var needed = early.Curve.TotalVariance(point.Moneyness) + margin;

            // Beyond its points the earlier smile is a guess, and may well fall away as the later one does.
            var edge = Math.Clamp(point.Moneyness, early.Points[0].Moneyness, early.Points[^1].Moneyness);
            if (variance * late.Time < needed && (edge == point.Moneyness || late.Curve.TotalVariance(edge) < needed))
                return Calendar(early, late, $"{late.Source.Tenor} {point.Pillar}");
        }
        for (var i = 0; i < early.Calls.Length; i++)
        {
            if (early.Calls[i] >= late.MaxCall(early.Strikes[i]))
                return Calendar(early, late, $"{early.Source.Tenor} {early.Points[i].Pillar}");
        }
        return null;
    }

    private static Defect Calendar(PricedSmile early, PricedSmile late, string option) => new(
        WarningCode.CalendarArbitrage,
        $"total variance does not rise from {early.Source.Tenor} to {late.Source.Tenor} at the moneyness of {option}");

    /// <summary>The probability between the midpoints to a point's neighbours, were its vol the only one.</summary>
    private static double LognormalMass(PricedSmile smile, int index)
    {
        var points = smile.Points;
        var point = points[index];
        var deviation = smile.Source.Convention.Deviation(point.Vol);
        double BelowMidpoint(SmilePoint neighbour) =>
            Black.Cdf(0.5 * ((point.Moneyness + neighbour.Moneyness) / deviation + deviation));

        var upper = index == points.Length - 1 ? 1 : BelowMidpoint(points[index + 1]);
        var lower = index == 0 ? 0 : BelowMidpoint(points[index - 1]);
        return upper - lower;
    }
}
