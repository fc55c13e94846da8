using LsvStream.Domain.Models;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>The rough standard deviation of ln S, which sizes bumps and ramps: mean variance at the forward.</summary>
internal sealed class SpotSpread
{
    private readonly HestonParameters heston;
    private readonly double[] starts;
    private readonly double[] squaredLeverage;
    private readonly double[] varianceAtStart;

    public SpotSpread(ModelDocument model)
    {
        heston = model.Variance;
        var slices = model.Leverage.Slices;
        starts = [0, .. slices.Skip(1).Select(slice => slice.Time)];
        squaredLeverage = new double[starts.Length];
        varianceAtStart = new double[starts.Length];
        Span<double> point = stackalloc double[1];
        for (var k = 0; k < starts.Length; k++)
        {
            point[0] = model.Forward(starts[k]);
            Spline.Resample(slices[k].Spots.AsSpan(), slices[k].Values.AsSpan(), point, point, cubic: false);
            squaredLeverage[k] = point[0] * point[0];
            varianceAtStart[k] = k == 0 ? 0 : Variance(k - 1, starts[k]);
        }
    }

    /// <summary>Of the move between two model times.</summary>
    public double Deviation(double start, double end) => Math.Sqrt(Math.Max(0, Variance(end) - Variance(start)));

    private double Variance(double time) => Variance(TimeGrid.SpanOf(starts, time), time);

    private double Variance(int slice, double time) =>
        varianceAtStart[slice] + squaredLeverage[slice] * (MeanIntegral(time) - MeanIntegral(starts[slice]));

    private double MeanIntegral(double time) =>
        heston.Theta * time + (heston.V0 - heston.Theta) * CirBond.DecayedTime(heston.Kappa, time);
}
