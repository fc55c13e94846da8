using LsvStream.Engine.State;
using LsvStream.Quant.LocalVol;

namespace LsvStream.Engine.Planning;

/// <summary>How far a market has moved from the one on which a stage last ran.</summary>
internal static class Drift
{
    // The share of the rates' effect that a relative vol move changes: in an expiry's level, in that level against the
    // previous expiry's, and in the shape of its smile.
    private const double LevelSensitivity = 0.25;
    private const double SlopeSensitivity = 0.3;
    private const double ShapeSensitivity = 1.4;

    /// <summary>A forward that slides by a whole width of the smile counts like this relative move of a vol.</summary>
    private const double CarryWeight = 0.1;

    /// <summary>The move since the grids were checked, as a share of the vol.</summary>
    public static double OfGrid(GridBaseline baseline, ExpiryTarget target, double carry) =>
        target.MoveFrom(baseline.Target) + CarryWeight * Math.Abs(carry - baseline.Carry) / baseline.Target.Width;

    /// <summary>The error in one expiry's vols from carrying the rates correction over to this market.</summary>
    public static double OfRates(RatesBaseline[] baselines, ExpiryTarget[] targets, int expiry)
    {
        double Level(int i) => Math.Log(targets[i].Width / baselines[i].Target.Width);
        var level = Level(expiry);
        var slope = expiry > 0 ? level - Level(expiry - 1) : 0;
        var shape = targets[expiry].MoveFrom(baselines[expiry].Target, Math.Exp(level));
        var share = LevelSensitivity * Math.Abs(level) + SlopeSensitivity * Math.Abs(slope) + ShapeSensitivity * shape;
        return share * baselines[expiry].Correction.Effect.Max();
    }
}
