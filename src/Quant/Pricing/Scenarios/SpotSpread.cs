using LsvStream.Domain.Models;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Products.Payoffs;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>The rough standard deviation of ln S by day, which sizes bumps and ramps: mean variance at the forward.</summary>
internal sealed class SpotSpread
{
    private readonly HestonParameters heston;
    private readonly double[] starts, squaredLeverage, varianceAtStart;

    public SpotSpread(ModelDocument model)
    {
        heston = model.Variance;
        var slices = model.Leverage.Slices;
        starts = [0, .. slices.Skip(1).Select(slice => slice.Time)];
        (squaredLeverage, varianceAtStart) = (new double[starts.Length], new double[starts.Length]);
        Span<double> point = stackalloc double[1];
        for (var k = 0; k < starts.Length; k++)
        {
            point[0] = model.Forward(starts[k]);
            Spline.Resample(slices[k].Spots.AsSpan(), slices[k].Values.AsSpan(), point, point, cubic: false);
            squaredLeverage[k] = point[0] * point[0];
            varianceAtStart[k] = k == 0 ? 0 : Variance(k - 1, starts[k]);
        }
    }

    public double Deviation(int day) => Deviation(0, day / Observable.DaysAYear);

    public double Deviation(double start, double end) =>
        Math.Sqrt(Math.Max(0, Variance(TimeGrid.SpanOf(starts, end), end) - Variance(TimeGrid.SpanOf(starts, start), start)));

    private double Variance(int slice, double time) =>
        varianceAtStart[slice] + squaredLeverage[slice] * (MeanIntegral(time) - MeanIntegral(starts[slice]));

    private double MeanIntegral(double time) => heston.Theta * time + (heston.V0 - heston.Theta) * CirBond.DecayedTime(heston.Kappa, time);
}
