using LsvStream.Quant.Products.Strips;

namespace LsvStream.Quant.Backward.Strips;

/// <summary>How a strip's value changes to a later day, by the backward solver.</summary>
/// <remarks>
/// On paths that change would be mostly noise, from the few that a day's shift moves across a jump. The grid is too
/// rough to give the value itself, but both days share it, and its error cancels.
/// </remarks>
internal static class StripDecay
{
    /// <summary>The lanes hold one target, and the scheme needs some variance to carry the jumps.</summary>
    public static bool Covers(StripRest strip) =>
        (strip.CountLeft is null || strip.Terms.CountsOnly) && strip.Fixings[^1].Deviation > 0;

    /// <summary>The value of what is left of a strip on a later day, less that of what is left today.</summary>
    public static double Change(BackwardModel model, StripRest today, StripRest later, Action beforeFixing)
    {
        var grid = new StripGrid(model, today.Fixings);
        var map = new FixingMap(today);
        using var now = new StripSolve(grid, today, map.Registers);
        using var then = new StripSolve(grid, later, map.Registers);
        var spots = grid.Spots;
        foreach (var fixing in today.Fixings.Reverse().Select(each => each.Index))
        {
            beforeFixing();
            StripSolve[] solves = then.Has(fixing) ? [now, then] : [now];
            for (var row = 0; row < spots.Length; row++)
            {
                var toNeighbours = spots[Math.Min(row + 1, spots.Length - 1)] - spots[Math.Max(row - 1, 0)];
                map.Place(fixing, spots[row], halfWidth: toNeighbours / 4);
                foreach (var solve in solves)
                    solve.Fix(fixing, row, map);
            }
            foreach (var solve in solves)
                solve.StepBackFrom(fixing);
        }
        return then.ValueAt(map.PlaceOf(later)) - now.ValueAt(map.PlaceOf(today));
    }
}
