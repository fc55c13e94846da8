using System.Collections.Immutable;

namespace LsvStream.Domain.Clocks;

/// <summary>Model time by instant: linear in weighted time between knots, and on at the last span's rate.</summary>
internal sealed class TimeMap(ImmutableArray<ClockKnot> knots, WeightedTime weighted)
{
    // Under a millisecond of an ordinary day, in days: what rounding leaves of a span whose days all weigh nothing.
    private const double NoWeight = 1e-9;

    private readonly long[] ticks = [.. knots.Select(knot => knot.At.UtcTicks)];

    public double TimeOf(DateTimeOffset instant)
    {
        var found = ticks.AsSpan().BinarySearch(instant.UtcTicks);
        if (found >= 0)
            return knots[found].Time;
        if (~found == 0)
            return 0;
        var next = Math.Min(~found, knots.Length - 1);
        var start = knots[next - 1];
        var end = knots[next];
        var whole = weighted.Between(start.At, end.At);
        var share = whole > NoWeight
            ? Math.Max(0, weighted.Between(start.At, instant)) / whole
            : (instant - start.At) / (end.At - start.At);
        return start.Time + share * (end.Time - start.Time);
    }
}
