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

    /// <summary>How the variance of ln S between two model times depends on the variance factor.</summary>
    public VariancePeriod Over(double start, double end)
    {
        var variance = Math.Max(0, Variance(end) - Variance(start));
        var meanIntegral = MeanIntegral(end) - MeanIntegral(start);
        var meanSquaredLeverage = meanIntegral > 0 ? variance / meanIntegral : 0;
        return new(
            variance,
            VariancePerFactor: meanSquaredLeverage * MeanReversion.DecayedTime(heston.Kappa, end - start),
            FactorKept: Math.Exp(-heston.Kappa * (end - start)),
            MeanFactor: heston.Theta + (heston.V0 - heston.Theta) * Math.Exp(-heston.Kappa * start));
    }

    private double Variance(double time) => Variance(TimeGrid.SpanOf(starts, time), time);

    private double Variance(int slice, double time) =>
        varianceAtStart[slice] + squaredLeverage[slice] * (MeanIntegral(time) - MeanIntegral(starts[slice]));

    private double MeanIntegral(double time) =>
        heston.Theta * time + (heston.V0 - heston.Theta) * MeanReversion.DecayedTime(heston.Kappa, time);
}

/// <summary>Roughly, the variance of ln S over a period.</summary>
/// <param name="Variance">Its mean.</param>
/// <param name="VariancePerFactor">Its derivative in the variance factor V at the period's start.</param>
/// <param name="FactorKept">The share of a rise in V that is left at the period's end.</param>
/// <param name="MeanFactor">The mean of V at the period's start.</param>
internal readonly record struct VariancePeriod(
    double Variance, double VariancePerFactor, double FactorKept, double MeanFactor);
