using LsvStream.Domain.Models;

namespace LsvStream.Engine.Planning;

/// <summary>How much the law of V over its mean has changed. The leverage undoes any change of scale.</summary>
internal static class VarianceMove
{
    /// <summary>About the relative change in that law's spread, plus the change in its correlation with spot.</summary>
    public static double Between(HestonParameters then, HestonParameters now) => then == now
        ? 0
        : InTheLongRun(then, now) + 0.5 * Math.Abs(Math.Log(now.V0 / now.Theta * then.Theta / then.V0));

    /// <summary>The same once the starting level is forgotten, as it is by the time that the rates matter.</summary>
    public static double InTheLongRun(HestonParameters then, HestonParameters now)
    {
        if (then == now)
            return 0;
        double SpreadChange(double time)
        {
            var before = then.XiAt(time) / Math.Sqrt(then.Theta);
            var after = now.XiAt(time) / Math.Sqrt(now.Theta);
            return Math.Abs(after - before) / Math.Max(1, before);
        }

        // The spread goes with the root of the speed.
        var spread = then.XiBreaks.Concat(now.XiBreaks).Append(0).Max(SpreadChange);
        var speed = Math.Abs(Math.Log(now.Kappa / then.Kappa));
        return spread + 0.5 * speed + Math.Abs(now.Rho - then.Rho);
    }
}
