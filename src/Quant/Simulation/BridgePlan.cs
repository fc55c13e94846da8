namespace LsvStream.Quant.Simulation;

/// <summary>How Brownian paths are built: Sobol points fix a few knots, and random bridges fill the rest.</summary>
internal sealed class BridgePlan
{
    public const int MaxKnots = SobolDirections.Dimensions / StepNormals.Factors;

    /// <summary>Finer splits gain nothing: their Sobol dimensions are no better than random.</summary>
    private const int UsualSpans = 16;

    /// <summary>Plans for a rising grid of <paramref name="times"/> that starts at 0.</summary>
    /// <param name="times">The grid.</param>
    /// <param name="knots">Rising indices, after 0 and ending with the last; at most <see cref="MaxKnots"/>.</param>
    /// <param name="quasiRandom">False draws the knots pseudo-randomly too.</param>
    public BridgePlan(double[] times, int[] knots, bool quasiRandom = true)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(knots.Length, MaxKnots);
        ArgumentOutOfRangeException.ThrowIfNotEqual(knots[^1], times.Length - 1);
        Times = times;
        Knots = [0, .. knots];
        QuasiRandom = quasiRandom;

        // The end first, then the middle of the longest open gap: the best Sobol dimensions carry the most variance.
        List<KnotDraw> order =
            [new(Rank: 0, Knot: knots.Length, Left: 0, Right: 0, Weight: 0, Deviation: (float)Math.Sqrt(times[^1]))];
        Depths = new int[Knots.Length];
        Depths[^1] = 1;
        List<Gap> open = [new(0, knots.Length)];
        while (open.Count > 0)
        {
            var gap = open.OrderBy(gap => TimeOf(gap.Left) - TimeOf(gap.Right)).ThenBy(gap => gap.Left).First();
            open.Remove(gap);
            if (gap.Right - gap.Left < 2)
                continue;
            var draw = Split(gap, order.Count);
            order.Add(draw);
            Depths[draw.Knot] = 1 + Math.Max(Depths[gap.Left], Depths[gap.Right]);
            open.Add(gap with { Right = draw.Knot });
            open.Add(gap with { Left = draw.Knot });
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

    /// <summary>A plan whose knots are the times nearest to an even split into <paramref name="spans"/>.</summary>
    public static BridgePlan Even(double[] times, int spans = UsualSpans, bool quasiRandom = true)
    {
        int Nearest(double time) => Enumerable.Range(1, times.Length - 1).MinBy(k => Math.Abs(times[k] - time));
        var knots = Enumerable.Range(1, spans).Select(k => Nearest(times[^1] * k / spans));
        return new(times, [.. knots.Distinct()], quasiRandom);
    }

    private double TimeOf(int knot) => Times[Knots[knot]];

    private KnotDraw Split(Gap gap, int rank)
    {
        var start = TimeOf(gap.Left);
        var end = TimeOf(gap.Right);
        var inside = Enumerable.Range(gap.Left + 1, gap.Right - gap.Left - 1);
        var middle = inside.MinBy(k => Math.Abs(2 * TimeOf(k) - start - end));
        var weight = (TimeOf(middle) - start) / (end - start);
        return new(rank, middle, gap.Left, gap.Right, (float)weight, (float)Math.Sqrt(weight * (end - TimeOf(middle))));
    }

    /// <summary>Two knots with none drawn between them yet.</summary>
    private readonly record struct Gap(int Left, int Right);

    /// <summary>W(knot) = W(left) + weight × (W(right) − W(left)) + deviation × Z.</summary>
    /// <remarks>The rank chooses Z's Sobol dimensions.</remarks>
    internal readonly record struct KnotDraw(int Rank, int Knot, int Left, int Right, float Weight, float Deviation);
}
