using LsvStream.Engine.Planning;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;

namespace LsvStream.Engine.State;

/// <summary>What a warm state from outside must satisfy for the stages to index it without further checks.</summary>
internal static class WarmStateRules
{
    /// <summary>Beyond the longest tenor, in years.</summary>
    private const double LatestTime = 101;

    // The range of the setting calibration.particles.
    private const int FewestParticles = 1 << 10;
    private const int MostParticles = 1 << 20;

    public static bool IsConsistent(WarmState state)
    {
        var resolution = state.Grids.Resolution;
        var grids = state.Grids.Baselines;
        return CalibrationPolicy.XiShares.Contains(state.XiShare)
            && grids.Length > 0
            && grids.Index().All(each => GridFits(each.Item, grids.ElementAtOrDefault(each.Index - 1), resolution))
            && (state.Rates is null || RatesFit(state.Rates, resolution))
            && state.Simulated.All(found => ArePerVol(found.Target, found.Miss, found.StandardError));
    }

    private static bool GridFits(GridBaseline grid, GridBaseline? previous, Resolution resolution) =>
        ArePerVol(grid.Target, grid.Seed.Offsets, grid.Seed.Aim, grid.Error)
        && ArePerStep(grid.Target, previous?.Target, resolution, grid.Predictor);

    private static bool RatesFit(RatesState rates, Resolution resolution)
    {
        bool Fits(RatesBaseline baseline, int expiry)
        {
            var found = baseline.Correction;
            var previous = rates.Baselines.ElementAtOrDefault(expiry - 1)?.Target;
            return ArePerVol(baseline.Target, found.Noise, found.FloorError, found.Effect)
                && ArePerStep(baseline.Target, previous, resolution, found.Term, found.VarianceLift);
        }

        return int.IsPow2(rates.Particles)
            && rates.Particles is >= FewestParticles and <= MostParticles
            && rates.Baselines.Length > 0
            && rates.Baselines.Select(Fits).All(fits => fits);
    }

    private static bool ArePerVol(ExpiryTarget target, params double[][] arrays) =>
        target is { FirstQuoted: >= 0, QuotedCount: > 0 }
        && target.QuotedCount <= target.Vols.Length - target.FirstQuoted
        && arrays.Append(target.Moneyness).All(each => each.Length == target.Vols.Length && each.All(double.IsFinite));

    private static bool ArePerStep(
        ExpiryTarget target, ExpiryTarget? previous, Resolution resolution, params Half[][][] tables)
    {
        if (!(target.Time > (previous?.Time ?? 0) && target.Time <= LatestTime))
            return false;
        var steps = resolution.Steps(target, previous).Length;
        var nodes = new MoneynessGrid(resolution.NodesASide).Count;
        return tables.All(rows => rows.Length == steps && rows.All(row => row.Length == nodes));
    }
}
