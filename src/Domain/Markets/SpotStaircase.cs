using System.Collections.Immutable;

namespace LsvStream.Domain.Markets;

/// <summary>Keeps one side of <see cref="SpotExtremes"/> as quotes arrive, in any order. Not thread-safe.</summary>
internal sealed class SpotStaircase
{
    private readonly List<SpotPoint> points;
    private readonly int sign;

    private SpotStaircase(IEnumerable<SpotPoint> points, int sign)
    {
        this.points = [.. points];
        this.sign = sign;
    }

    public ImmutableArray<SpotPoint> Points => [.. points];

    public static SpotStaircase OfHighs(IEnumerable<SpotPoint> points) => new(points, 1);

    public static SpotStaircase OfLows(IEnumerable<SpotPoint> points) => new(points, -1);

    public static bool IsBefore(SpotPoint a, SpotPoint b) =>
        a.Time < b.Time || (a.Time == b.Time && a.ReceivedAt < b.ReceivedAt);

    /// <summary>Takes a quote in. False if a quote as extreme and no earlier is already held.</summary>
    /// <param name="point">The quote.</param>
    /// <param name="eclipsed">Is given the points that it puts out.</param>
    public bool Add(SpotPoint point, List<SpotPoint>? eclipsed)
    {
        var place = points.Count;
        while (place > 0 && IsBefore(point, points[place - 1]))
            place--;
        if (place < points.Count && Reaches(points[place], point))
            return false;
        if (place > 0 && Covers(points[place - 1], point))
            return false;
        var firstBeaten = place;
        while (firstBeaten > 0 && Reaches(point, points[firstBeaten - 1]))
            firstBeaten--;
        eclipsed?.AddRange(points.GetRange(firstBeaten, place - firstBeaten));
        points.RemoveRange(firstBeaten, place - firstBeaten);
        points.Insert(firstBeaten, point);
        return true;
    }

    public void TrimTo(int count)
    {
        while (points.Count > count)
            points.RemoveAt(LeastMissed());
    }

    private bool Reaches(SpotPoint a, SpotPoint b) => sign * a.Rate >= sign * b.Rate;

    private bool Covers(SpotPoint held, SpotPoint point) => !IsBefore(held, point) && Reaches(held, point);

    /// <summary>
    /// Dropping a point misstates the extreme by its step to the next, for start times since the point before.
    /// That area is weighed against the point's age, so spikes and the recent past stay exact. The ends always stay.
    /// </summary>
    private int LeastMissed()
    {
        var least = 1;
        var leastLoss = double.MaxValue;
        for (var i = 1; i < points.Count - 1; i++)
        {
            var step = Math.Abs(points[i].Rate - points[i + 1].Rate);
            var loss = step * Milliseconds(points[i - 1], points[i]) / Milliseconds(points[i], points[^1]);
            if (loss < leastLoss)
            {
                least = i;
                leastLoss = loss;
            }
        }
        return least;
    }

    private static double Milliseconds(SpotPoint from, SpotPoint to) =>
        1 + Math.Max((to.Time - from.Time).TotalMilliseconds, (to.ReceivedAt - from.ReceivedAt).TotalMilliseconds);
}
