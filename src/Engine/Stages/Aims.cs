using LsvStream.Engine.Planning;
using LsvStream.Engine.State;

namespace LsvStream.Engine.Stages;

/// <summary>How far the local vol aims off each target vol, by expiry, to cancel what later stages get wrong.</summary>
internal static class Aims
{
    /// <summary>The aims that cancel the measured errors of the grids and of the leverage's floor.</summary>
    public static double[][] Cancelling(GridState grids, RatesState? rates) =>
    [
        .. grids.Baselines.Select((baseline, i) => baseline.Target.Vols.Select((vol, k) =>
        {
            var floorError = rates?.Baselines[i].Correction.FloorError[k] ?? 0;
            var limit = CalibrationPolicy.MaxAim * vol;
            return Math.Clamp(-baseline.Error[k] - floorError, -limit, limit);
        }).ToArray()),
    ];

    /// <summary>The most that <paramref name="aims"/> would move the aim at a quoted option; NaN if any is.</summary>
    public static double LargestChange(GridState grids, double[][] aims) => grids.Baselines
        .SelectMany((baseline, i) => baseline.Target.Quoted([.. aims[i].Zip(baseline.Seed.Aim, (a, b) => a - b)]))
        .Select(Math.Abs)
        .Aggregate(Math.Max);
}
