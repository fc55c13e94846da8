using LsvStream.Quant.Markets;
using MathNet.Numerics.Interpolation;

namespace LsvStream.Quant.Smiles;

/// <summary>The vol between and beyond a smile's points: a natural cubic spline of ln σ in moneyness.</summary>
/// <remarks>Beyond the outer points the slope dies away over one standard deviation, so a steep wing stays bounded.</remarks>
internal sealed class SmileCurve
{
    private readonly CubicSpline? spline;
    private readonly SmilePoint first, last;
    private readonly double rootTime;

    /// <summary>The points must be in strike order, at distinct strikes.</summary>
    public SmileCurve(SmilePoint[] points, double time)
    {
        (first, last, rootTime) = (points[0], points[^1], Math.Sqrt(time));
        if (points.Length > 1)
        {
            spline = CubicSpline.InterpolateNaturalSorted(
                Array.ConvertAll(points, point => point.Moneyness), Array.ConvertAll(points, point => Math.Log(point.Vol)));
        }
    }

    public double Vol(double moneyness)
    {
        if (spline is null)
            return first.Vol;
        if (moneyness >= first.Moneyness && moneyness <= last.Moneyness)
            return Math.Exp(spline.Interpolate(moneyness));
        var edge = moneyness < first.Moneyness ? first : last;
        var reach = edge.Vol * rootTime;
        return edge.Vol * Math.Exp(spline.Differentiate(edge.Moneyness) * reach * Math.Tanh((moneyness - edge.Moneyness) / reach));
    }
}
