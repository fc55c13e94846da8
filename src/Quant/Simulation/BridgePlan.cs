namespace LsvStream.Quant.Simulation;

/// <summary>How Brownian paths are built on a time grid: Sobol points fix a few knots, and random bridges fill the rest.</summary>
internal sealed class BridgePlan
{
    public const int MaxKnots = SobolDirections.Dimensions / StepNormals.Factors;

    /// <summary>Plans for a rising grid of <paramref name="times"/> that starts at 0.</summary>
    /// <param name="times">The grid.</param>
    /// <param name="knots">Rising indices into the grid, after 0 and ending with the last; at most <see cref="MaxKnots"/>.</param>
    /// <param name="quasiRandom">False draws the knots pseudo-randomly too.</param>
    public BridgePlan(double[] times, int[] knots, bool quasiRandom = true)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(knots.Length, MaxKnots);
        ArgumentOutOfRangeException.ThrowIfNotEqual(knots[^1], times.Length - 1);
        (Times, Knots, QuasiRandom) = (times, [0, .. knots], quasiRandom);

        // The end first, then always the middle of the longest open span: the best Sobol dimensions carry the most variance.
        List<KnotDraw> order = [new(0, knots.Length, 0, 0, 0, (float)Math.Sqrt(times[^1]))];
        Depths = new int[Knots.Length];
        Depths[^1] = 1;
        var open = new PriorityQueue<(int Left, int Right), (double, int)>([((0, knots.Length), (0, 0))]);
        while (open.TryDequeue(out var span, out _))
        {
            if (span.Right - span.Left < 2)
                continue;
            double start = TimeOf(span.Left), end = TimeOf(span.Right);
            var middle = Enumerable.Range(span.Left + 1, span.Right - span.Left - 1).MinBy(k => Math.Abs(2 * TimeOf(k) - start - end));
            var weight = (TimeOf(middle) - start) / (end - start);
            order.Add(new(order.Count, middle, span.Left, span.Right, (float)weight, (float)Math.Sqrt(weight * (end - TimeOf(middle)))));
            Depths[middle] = 1 + Math.Max(Depths[span.Left], Depths[span.Right]);
            open.Enqueue((span.Left, middle), (start - TimeOf(middle), span.Left));
            open.Enqueue((middle, span.Right), (TimeOf(middle) - end, middle));
        }
        DrawsFrom = [.. Knots.Select((_, knot) => order.Where(draw => draw.Left == knot).ToArray())];
    }

    public double[] Times { get; }

    /// <summary>The knots' indices in the grid, with 0 first.</summary>
    public int[] Knots { get; }

    public bool QuasiRandom { get; }

    /// <summary>For each knot, the draws that a path needs on leaving it, the furthest first.</summary>
    public KnotDraw[][] DrawsFrom { get; }

    /// <summary>How many splits made each knot. A path never needs two knots of one depth at once.</summary>
    public int[] Depths { get; }

    /// <summary>A plan whose knots are the grid times nearest to an even split into <paramref name="spans"/>.</summary>
    public static BridgePlan Even(double[] times, int spans = 16, bool quasiRandom = true)
    {
        int Nearest(double time) => Enumerable.Range(1, times.Length - 1).MinBy(k => Math.Abs(times[k] - time));
        return new(times, [.. Enumerable.Range(1, spans).Select(k => Nearest(times[^1] * k / spans)).Distinct()], quasiRandom);
    }

    private double TimeOf(int knot) => Times[Knots[knot]];

    /// <summary>W(knot) = W(left) + weight × (W(right) − W(left)) + deviation × Z, with Z from the rank's Sobol dimensions.</summary>
    internal readonly record struct KnotDraw(int Rank, int Knot, int Left, int Right, float Weight, float Deviation);
}
