using LsvStream.Domain.Models;
using MathNet.Numerics;

namespace LsvStream.Quant.Heston;

/// <summary>The paper's T*, a lower bound on when spot's second moment explodes.</summary>
/// <remarks>The leverage formula is proved for times before it.</remarks>
internal static class ExplosionTime
{
    /// <summary>In years; null when the moment never explodes.</summary>
    public static double? Of(HestonParameters variance, double maxLeverage)
    {
        var drive = (2 + Constants.Sqrt2) * variance.MaxXi * maxLeverage;
        if (variance.Kappa >= drive)
            return null;
        var root = Math.Sqrt((drive - variance.Kappa) * (drive + variance.Kappa));
        return 2 / root * (Constants.PiOver2 + Math.Atan(variance.Kappa / root));
    }
}
