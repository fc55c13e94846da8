using LsvStream.Quant.Markets;
using MathNet.Numerics.Interpolation;

namespace LsvStream.Quant.Smiles;

/// <summary>The smile between and beyond its points: a natural cubic spline of σ² in moneyness.</summary>
/// <remarks>
/// Steep wings are nearly straight in variance, so it bends less than a spline of σ or ln σ would. Beyond the outer
/// points the slope dies away over one standard deviation, much as it does under a local vol that is flat there.
/// </remarks>
internal sealed class SmileCurve
{
    // A spline may overshoot between points. It stops at half the lowest vol, which is this share of its variance.
    private const double FloorShare = 0.25;

    private readonly CubicSpline? spline;
    private readonly SmilePoint first;
    private readonly SmilePoint last;
    private readonly double time;
    private readonly double floor;

    /// <summary>The points must be in strike order, at distinct strikes.</summary>
    public SmileCurve(SmilePoint[] points, double time)
    {
        this.time = time;
        first = points[0];
        last = points[^1];
        var moneyness = Array.ConvertAll(points, point => point.Moneyness);
        var variances = Array.ConvertAll(points, point => point.Vol * point.Vol);
        floor = FloorShare * variances.Min();
        if (points.Length > 1)
            spline = CubicSpline.InterpolateNaturalSorted(moneyness, variances);
    }

    /// <summary>σ²T.</summary>
    public double TotalVariance(double moneyness)
    {
        if (spline is null)
            return first.Vol * first.Vol * time;
        if (moneyness >= first.Moneyness && moneyness <= last.Moneyness)
            return Math.Max(spline.Interpolate(moneyness), floor) * time;
        var edge = moneyness < first.Moneyness ? first : last;
        var variance = edge.Vol * edge.Vol;
        var reach = edge.Vol * Math.Sqrt(time);
        var relativeSlope = spline.Differentiate(edge.Moneyness) / variance;
        var growth = relativeSlope * reach * Math.Tanh((moneyness - edge.Moneyness) / reach);
        return variance * time * (growth > 0 ? 1 + growth : Math.Exp(growth));
    }
}
