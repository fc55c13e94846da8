using LsvStream.Domain.Models;
using LsvStream.Engine.Recalibration;
using LsvStream.Engine.State;
using LsvStream.Quant.LocalVol;

namespace LsvStream.Engine.Planning;

/// <summary>How far a market has moved since the grids were checked, counted as a relative move of a vol.</summary>
internal static class GridDrift
{
    /// <summary>For a forward that slides by a whole width of the smile.</summary>
    private const double CarryWeight = 0.1;

    /// <summary>For a unit of <see cref="VarianceMove"/>.</summary>
    private const double VarianceWeight = 0.5;

    /// <summary>For a relative change in the time to expiry: widths go with its root.</summary>
    private const double TimeWeight = 0.5;

    /// <summary>The variance hardly spreads in this many years, so shorter times all look alike to the grids.</summary>
    private const double ShortTime = 7.0 / 365;

    public static double Of(GridState grids, CalibrationTask task, HestonParameters variance)
    {
        double AtExpiry(GridBaseline baseline, ExpiryTarget target) =>
            Of(baseline.Target, target)
            + CarryWeight * Math.Abs(task.Carry(target.Time) - baseline.Carry) / baseline.Target.Width;
        var market = grids.Baselines.Zip(task.Targets, AtExpiry).Max();
        return Math.Max(market, VarianceWeight * VarianceMove.Between(grids.Variance, variance));
    }

    /// <summary>The move in one expiry's vols and time.</summary>
    public static double Of(ExpiryTarget then, ExpiryTarget now) =>
        now.MoveFrom(then) + TimeWeight * Math.Abs(now.Time - then.Time) / (then.Time + ShortTime);
}
