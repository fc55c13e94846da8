namespace LsvStream.Engine.Touches;

/// <summary>A touch's curve, and the point of it at which the touch would be repriced.</summary>
internal readonly record struct CurveTarget(PriceCurve Curve, double Price);

/// <summary>Finds one term's mixing from the touches that expire at its end.</summary>
internal static class TermFit
{
    /// <summary>A mixing is published, and so kept, to this many decimal places.</summary>
    private const int Digits = 6;

    /// <summary>Each takes a third off the bracket, which ends below the last of those places.</summary>
    private const int Trisections = 32;

    /// <summary>The least squares over the whole range, since a price need not be monotonic in the mixing.</summary>
    public static double Mixing(IReadOnlyList<CurveTarget> targets, double prior)
    {
        double Cost(double mixing) =>
            targets.Sum(target => Math.Pow(target.Curve.At(mixing) - target.Price, 2))
            + Math.Pow(TouchPolicy.PriorWeight * (mixing - prior), 2);

        double[] mixings = [.. targets[0].Curve.Mixings];
        var costs = Array.ConvertAll(mixings, Cost);
        List<double> minima = [mixings[0]];
        for (var k = 0; k < mixings.Length; k++)
        {
            var below = Math.Max(k - 1, 0);
            var above = Math.Min(k + 1, mixings.Length - 1);
            if (costs[k] <= costs[below] && costs[k] <= costs[above])
                minima.Add(Least(Cost, mixings[below], mixings[above]));
        }
        return Math.Round(minima.MinBy(Cost), Digits);
    }

    private static double Least(Func<double, double> cost, double low, double high)
    {
        for (var round = 0; round < Trisections; round++)
        {
            var third = (high - low) / 3;
            if (cost(low + third) < cost(high - third))
                high -= third;
            else
                low += third;
        }
        return 0.5 * (low + high);
    }
}
