namespace LsvStream.Quant.ShortRates;

/// <summary>What every mean-reverting factor has in common, whether a rate or a variance.</summary>
internal static class MeanReversion
{
    /// <summary>Below this, 1 − e^(−x) loses digits and five terms of its series lose none.</summary>
    private const double SeriesLimit = 1e-3;

    /// <summary>(1 − e^(−speed × time)) / speed, which is the time itself at a speed of zero.</summary>
    public static double DecayedTime(double speed, double time)
    {
        var x = speed * time;
        return x < SeriesLimit
            ? time * (1 - x / 2 * (1 - x / 3 * (1 - x / 4 * (1 - x / 5))))
            : (1 - Math.Exp(-x)) / speed;
    }
}
