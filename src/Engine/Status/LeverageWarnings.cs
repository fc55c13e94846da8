using LsvStream.Domain.Models;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Status;

/// <summary>What a user should know of a leverage, though it does not change the status.</summary>
internal static class LeverageWarnings
{
    /// <summary>
    /// A limit that binds for less probability than this is in the far tails, where it costs nothing.
    /// </summary>
    private const double NotableMass = 1e-3;

    public static IEnumerable<ModelWarning> Of(Calibration calibration, PublishedSurface surface, double? explosionTime)
    {
        var smiles = calibration.Task.Market.Smiles;
        string Tenors(Func<int, bool> applies) =>
            string.Join(", ", smiles.Where((_, i) => applies(i)).Select(smile => smile.Tenor));

        if (Tenors(i => calibration.Solved.LocalVol[i].IsRestrained) is { Length: > 0 } restrained)
        {
            yield return new(
                WarningCode.LocalVolRestrained,
                $"The local vol was held back from extreme values before {restrained}, "
                + "where the smile changes sharply.");
        }
        if (Tenors(i => double.IsFinite(surface.NearestFloor[i])) is { Length: > 0 } floored)
        {
            yield return new(
                WarningCode.LeverageFloored,
                $"The leverage was floored before {floored}, from {surface.NearestFloor.Min():0.0} standard deviations "
                + "out: there the rates alone give more variance than the local vol.");
        }
        if (Tenors(i => surface.ClampedMass[i] > NotableMass) is { Length: > 0 } clamped)
        {
            yield return new(
                WarningCode.LeverageClamped,
                $"Before {clamped}, the variance given spot or the rates' correction to it was held at a limit "
                + $"for up to {100 * surface.ClampedMass.Max():0.0}% of paths. Tail payoffs may be unreliable.");
        }
        if (explosionTime < smiles[^1].Time)
        {
            yield return new(
                WarningCode.MomentExplosion,
                $"With a leverage of up to {surface.MaxLeverage:0.0}, spot's second moment is only known to be finite "
                + $"for T* = {explosionTime:0.0} years, short of the last expiry. Payoffs that grow faster than spot "
                + "may be unreliable.");
        }
    }
}
