using LsvStream.Quant.Markets;
using MathNet.Numerics.Interpolation;

namespace LsvStream.Quant.Smiles;

/// <summary>The smile between and beyond its points: a natural cubic spline of σ² in moneyness.</summary>
/// <remarks>
/// Steep wings are nearly straight in variance, so it bends less than a spline of σ or ln σ would. Beyond the outer points
/// the slope dies away over one standard deviation, much as it does under a local vol that is flat there.
/// </remarks>
internal sealed class SmileCurve
{
    private readonly CubicSpline? spline;
    private readonly SmilePoint first, last;
    private readonly double time, floor;

    /// <summary>The points must be in strike order, at distinct strikes.</summary>
    public SmileCurve(SmilePoint[] points, double time)
    {
        (first, last, this.time) = (points[0], points[^1], time);
        var variances = Array.ConvertAll(points, point => point.Vol * point.Vol);
        floor = 0.25 * variances.Min();
        if (points.Length > 1)
            spline = CubicSpline.InterpolateNaturalSorted(Array.ConvertAll(points, point => point.Moneyness), variances);
    }

    /// <summary>σ²T.</summary>
    public double TotalVariance(double moneyness)
    {
        if (spline is null)
            return first.Vol * first.Vol * time;
        if (moneyness >= first.Moneyness && moneyness <= last.Moneyness)
            return Math.Max(spline.Interpolate(moneyness), floor) * time;
        var edge = moneyness < first.Moneyness ? first : last;
        var (variance, reach) = (edge.Vol * edge.Vol, edge.Vol * Math.Sqrt(time));
        var growth = spline.Differentiate(edge.Moneyness) / variance * reach * Math.Tanh((moneyness - edge.Moneyness) / reach);
        return variance * time * (growth > 0 ? 1 + growth : Math.Exp(growth));
    }
}
