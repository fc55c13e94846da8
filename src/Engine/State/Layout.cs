using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;

namespace LsvStream.Engine.State;

/// <summary>Says whether what was stored by expiry, strike and time step can be read on another market.</summary>
internal static class Layout
{
    // A tenor's time to expiry moves by this much as dates roll over holidays: the larger of a week and this share.
    private const double Week = 7.0 / 365;
    private const double TimeShare = 0.02;

    /// <summary>Whether two expiries have the same options, at about the same time.</summary>
    public static bool AreAlike(ExpiryTarget target, ExpiryTarget other) =>
        target.Vols.Length == other.Vols.Length
        && target.FirstQuoted == other.FirstQuoted
        && target.QuotedCount == other.QuotedCount
        && Math.Abs(target.Time - other.Time) < Math.Max(Week, TimeShare * other.Time);

    /// <summary>Whether tables made for <paramref name="stored"/> have a row for each step of these targets.</summary>
    public static bool Fits(ExpiryTarget[] stored, ExpiryTarget[] targets, Resolution resolution)
    {
        if (stored.Length != targets.Length || !stored.Zip(targets, AreAlike).All(alike => alike))
            return false;
        return stored.Select(target => target.Time).SequenceEqual(targets.Select(target => target.Time))
            || Steps(stored, resolution).Zip(Steps(targets, resolution)).All(s => s.First.Length == s.Second.Length);
    }

    public static bool Fits(GridState grids, ExpiryTarget[] targets) =>
        Fits(Array.ConvertAll(grids.Baselines, baseline => baseline.Target), targets, grids.Resolution);

    public static bool Fits(RatesState rates, ExpiryTarget[] targets, Resolution resolution) =>
        Fits(Array.ConvertAll(rates.Baselines, baseline => baseline.Target), targets, resolution);

    /// <summary>The time steps up to each expiry from the one before.</summary>
    public static TimeStep[][] Steps(ExpiryTarget[] targets, Resolution resolution) =>
        [.. targets.Select((target, i) => resolution.Steps(target, i > 0 ? targets[i - 1] : null))];
}
