using LsvStream.Quant.FokkerPlanck;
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
        var expiries = state.Grid.Length;
        var hasValidCount = state.Particles == 0
            || (int.IsPow2(state.Particles) && state.Particles is >= FewestParticles and <= MostParticles);
        return expiries > 0
            && hasValidCount
            && state.Rates.Length == (state.Particles == 0 ? 0 : expiries)
            && (state.Simulated.Length == 0 || state.Simulated.Length == expiries)
            && Enumerable.Range(0, expiries).All(expiry => GridFits(state, expiry))
            && Enumerable.Range(0, state.Rates.Length).All(expiry => RatesFit(state, expiry))
            && state.Simulated.Zip(state.Grid, SimulationFits).All(fits => fits);
    }

    private static bool GridFits(WarmState state, int expiry)
    {
        var grid = state.Grid[expiry];
        var previous = expiry > 0 ? state.Grid[expiry - 1].Target : null;
        return ArePerVol(grid.Target, grid.Target.Moneyness, grid.Seed.Offsets, grid.Seed.Aim, grid.Error)
            && ArePerStep(state, grid.Target, previous, grid.Predictor);
    }

    private static bool RatesFit(WarmState state, int expiry)
    {
        var (target, found) = state.Rates[expiry];
        var previous = expiry > 0 ? state.Rates[expiry - 1].Target : null;
        var layout = state.Grid[expiry].Target;
        return ArePerVol(layout, target.Vols, target.Moneyness, found.Noise, found.FloorError, found.Effect)
            && ArePerStep(state, target, previous, found.Term, found.VarianceLift);
    }

    private static bool SimulationFits(SimulatedMiss simulated, GridBaseline grid) =>
        ArePerVol(grid.Target, simulated.Miss, simulated.StandardError);

    private static bool ArePerVol(ExpiryTarget target, params double[][] arrays) =>
        arrays.All(values => values.Length == target.Vols.Length && values.All(double.IsFinite));

    private static bool ArePerStep(WarmState state, ExpiryTarget target, ExpiryTarget? previous, params Half[][][] tables)
    {
        if (!(target.Time > (previous?.Time ?? 0) && target.Time <= LatestTime))
            return false;
        var steps = state.Resolution.Steps(target, previous).Length;
        var nodes = new MoneynessGrid(state.Resolution.NodesASide).Count;
        return tables.All(rows => rows.Length == steps && rows.All(row => row.Length == nodes));
    }
}
