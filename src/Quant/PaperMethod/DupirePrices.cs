using LsvStream.Quant.LocalVol;
using MathNet.Numerics.Interpolation;

namespace LsvStream.Quant.PaperMethod;

/// <summary>Undiscounted calls on a unit forward under the local vol, at one time between expiries.</summary>
internal sealed class DupirePrices
{
    private readonly CubicSpline calls;

    public DupirePrices(DupireSystem system, LocalVolSpan span, LocalVolSpan? previous, double time)
    {
        var pricer = new SpanPricer(system, span.Target with { Time = time }, previous);
        var scaled = pricer.Price(span.Curve.LogVols).Prices;
        var nodes = pricer.Grid.Nodes;
        var strikes = Array.ConvertAll(nodes, Math.Exp);
        calls = CubicSpline.InterpolateNaturalSorted(
            strikes, [.. strikes.Select((strike, k) => Math.Max(0, 1 - strike) + Math.Sqrt(strike) * scaled[k])]);
    }

    public double Call(double strike) => calls.Interpolate(strike);

    /// <summary>−∂C/∂K.</summary>
    public double Digital(double strike) => -calls.Differentiate(strike);

    /// <summary>∂²C/∂K².</summary>
    public double Density(double strike) => calls.Differentiate2(strike);
}
