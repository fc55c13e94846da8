using LsvStream.Domain.Models;

namespace LsvStream.Engine.Planning;

/// <summary>How much the law of V over its mean has changed. The leverage undoes any change of scale.</summary>
internal static class VarianceMove
{
    /// <summary>The rates correction follows <see cref="Sway"/> up to this, and then its logarithm.</summary>
    private const double LargeSway = 2;

    /// <summary>About the relative change in that law's spread, plus the change in its correlation with spot.</summary>
    public static double Between(HestonParameters then, HestonParameters now)
    {
        if (then == now)
            return 0;
        double SpreadChange(double time)
        {
            var before = then.XiAt(time) / Math.Sqrt(then.Theta);
            var after = now.XiAt(time) / Math.Sqrt(now.Theta);
            return Math.Abs(after - before) / Math.Max(1, before);
        }

        // The spread goes with the root of the speed, and of the starting level.
        var spread = then.XiBreaks.Concat(now.XiBreaks).Append(0).Max(SpreadChange);
        var speed = Math.Abs(Math.Log(now.Kappa / then.Kappa));
        var start = Math.Abs(Math.Log(now.V0 / now.Theta * then.Theta / then.V0));
        return spread + 0.5 * (speed + start) + Math.Abs(now.Rho - then.Rho);
    }

    /// <summary>The change in how far the variance that is gathered up to an expiry can stray.</summary>
    /// <remarks>Fits move ξ and κ together, and those moves cancel here. Each term of ξ counts for its time.</remarks>
    public static double OfGathered(HestonParameters then, HestonParameters now, double expiry)
    {
        var change = 0.0;
        for (var from = 0.0; from < expiry;)
        {
            var to = Math.Min(expiry, Math.Min(then.NextXiBreak(from), now.NextXiBreak(from)));
            var before = Sway(then, from, expiry);
            change += (to - from) / expiry * Math.Abs(Sway(now, from, expiry) - before) / Math.Max(LargeSway, before);
            from = to;
        }
        return change;
    }

    /// <summary>ξ / √θ, times the years for which a shock to V counts towards the expiry.</summary>
    private static double Sway(HestonParameters heston, double time, double expiry) =>
        heston.XiAt(time) / (Math.Sqrt(heston.Theta) * (heston.Kappa + 1 / expiry));
}
