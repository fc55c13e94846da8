namespace LsvStream.Quant.Backward.Stepping;

/// <summary>Puts a function with kinks or jumps on a grid, as its average under each node's hat function.</summary>
/// <remarks>The error is then of second order wherever a strike falls between nodes, and smooth as it moves.</remarks>
internal static class HatAverage
{
    /// <summary>Two Gauss points, as shares of an interval, integrate a hat times a straight line exactly.</summary>
    private static readonly double[] GaussPoints = [0.5 - 0.5 / Math.Sqrt(3), 0.5 + 0.5 / Math.Sqrt(3)];

    /// <summary>Where to sample a function that is smooth but at the two rising levels given.</summary>
    public static List<HatSample> Samples(double[] spots, double firstBreak, double secondBreak)
    {
        var samples = new List<HatSample>(GaussPoints.Length * (spots.Length + 1));
        double Support(int node) => 0.5 * (spots[Math.Min(node + 1, spots.Length - 1)] - spots[Math.Max(node - 1, 0)]);
        for (var cell = 0; cell + 1 < spots.Length; cell++)
        {
            double low = spots[cell], high = spots[cell + 1];
            ReadOnlySpan<double> edges =
                [low, Math.Clamp(firstBreak, low, high), Math.Clamp(Math.Max(firstBreak, secondBreak), low, high),
                    high];
            for (var piece = 0; piece + 1 < edges.Length; piece++)
            {
                var weight = (edges[piece + 1] - edges[piece]) / GaussPoints.Length;
                for (var point = 0; weight > 0 && point < GaussPoints.Length; point++)
                {
                    var spot = double.Lerp(edges[piece], edges[piece + 1], GaussPoints[point]);
                    var share = (spot - low) / (high - low);
                    samples.Add(
                        new(spot, cell, weight * (1 - share) / Support(cell), weight * share / Support(cell + 1)));
                }
            }
        }
        return samples;
    }
}

/// <summary>A spot at which to sample, with the sample's weight in the nodes on each side of its cell.</summary>
internal readonly record struct HatSample(double Spot, int Cell, double LowerWeight, double UpperWeight);
