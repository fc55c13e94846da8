using System.Runtime.CompilerServices;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.LocalVol;

/// <summary>
/// The local vol between two expiries: ln σ is a natural spline in y through the later one's strikes.
/// </summary>
/// <remarks>Past the outer strikes its slope fades smoothly, as a kink would cost the grids their order.</remarks>
internal sealed class LocalVolCurve
{
    /// <summary>Past an outer strike, ln σ moves by at most its slope there times this many widths.</summary>
    private const double FadeInWidths = 0.6;

    private readonly double[] nodes, curvature;
    private readonly double fade, leftSlope, rightSlope;

    public LocalVolCurve(ExpiryTarget target, double[] logVols)
    {
        nodes = target.Moneyness;
        LogVols = logVols;
        fade = FadeInWidths * target.Width;
        curvature = new double[nodes.Length];
        if (nodes.Length == 1)
            return;
        Spline.Curvatures(nodes, logVols, curvature);
        var first = nodes[1] - nodes[0];
        var last = nodes[^1] - nodes[^2];
        leftSlope = (logVols[1] - logVols[0]) / first - curvature[1] * first / 6;
        rightSlope = (logVols[^1] - logVols[^2]) / last + curvature[^2] * last / 6;
    }

    /// <summary>ln σ at the strikes.</summary>
    public double[] LogVols { get; }

    public double Variance(double y) => Math.Exp(2 * LogVol(y));

    /// <summary>σ² at each y = z × <paramref name="width"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Variances(ReadOnlySpan<double> z, double width, Span<double> variances)
    {
        for (var k = 0; k < variances.Length; k++)
            variances[k] = 2 * LogVol(z[k] * width);
        Exponentials.Apply(variances);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogVol(double y)
    {
        if (y <= nodes[0])
            return LogVols[0] + leftSlope * Faded(y - nodes[0]);
        if (y >= nodes[^1])
            return LogVols[^1] + rightSlope * Faded(y - nodes[^1]);
        var right = 1;
        while (nodes[right] < y)
            right++;
        return Spline.Between(nodes, LogVols, curvature, right, y);
    }

    private double Faded(double distance) => distance * fade / Math.Sqrt(fade * fade + distance * distance);
}
