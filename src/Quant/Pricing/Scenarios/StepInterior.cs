using System.Runtime.CompilerServices;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Products.Payoffs;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>The paths on the days inside their latest step: a Brownian bridge for ln S, straight lines for the rates.</summary>
internal sealed class StepInterior(PathState paths, StepSkew step, PathNoise noise)
{
    private readonly Floats[] startMoneyness = PathBudget.NewRow(), startDiscount = PathBudget.NewRow(), startFactor = PathBudget.NewRow();
    private readonly Floats[] bridge = PathBudget.NewRow(), logSpot = PathBudget.NewRow();
    private double start, end, reached;

    /// <summary>Call before the paths step from <paramref name="from"/> to <paramref name="to"/>.</summary>
    public void Open(double from, double to)
    {
        (start, end, reached) = (from, to, from);
        paths.Spot.LogMoneyness.CopyTo(startMoneyness, 0);
        paths.Spot.LogDiscount.CopyTo(startDiscount, 0);
        paths.Spot.DomesticFactor.CopyTo(startFactor, 0);
        Array.Clear(bridge);
    }

    /// <summary>Takes the bridge on to a day, and gives that day's share of the step.</summary>
    /// <remarks>
    /// It walks through every day between, so that a day's value is the same whichever others are observed. Uniform steps
    /// stand in for normal ones: the bridge holds a few hundredths of the variance to date, and only its kurtosis differs.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float WalkTo(int day)
    {
        if (day / Observable.DaysAYear > end - TimeGrid.Tolerance)
        {
            Array.Clear(bridge);
            return 1;
        }
        for (var next = (int)((reached + TimeGrid.Tolerance) * Observable.DaysAYear) + 1; next <= day; next++)
        {
            var time = next / Observable.DaysAYear;
            var keep = (end - time) / (end - reached);
            noise.Walk(next, keep, Math.Sqrt(keep * (time - reached) / (end - start)), bridge);
            reached = time;
        }
        return (float)((reached - start) / (end - start));
    }

    /// <summary>ln(S/S₀) where the bridge stands. The row is reused by the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Floats[] LogSpot(float share, float logForward)
    {
        Blend(startMoneyness, paths.Spot.LogMoneyness, share, logSpot);
        Floats[] variance = step.Variance, result = logSpot;
        for (var i = 0; i < result.Length; i++)
            result[i] = MulAdd(Sqrt(variance[i]), bridge[i], result[i] + All(logForward));
        return result;
    }

    public void LogDiscount(float share, Floats[] result) => Blend(startDiscount, paths.Spot.LogDiscount, share, result);

    public void DomesticFactor(float share, Floats[] result) => Blend(startFactor, paths.Spot.DomesticFactor, share, result);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Blend(Floats[] from, Floats[] to, float share, Floats[] result)
    {
        for (var i = 0; i < result.Length; i++)
            result[i] = MulAdd(to[i] - from[i], All(share), from[i]);
    }
}
