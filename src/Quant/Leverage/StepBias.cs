using System.Runtime.CompilerServices;
using LsvStream.Quant.FokkerPlanck;

namespace LsvStream.Quant.Leverage;

/// <summary>What a steep leverage may cost a simulation, which freezes it over each step.</summary>
/// <remarks>
/// Over a step h, ln α changes with variance h σ² (∂ ln α / ∂y)². A second-order scheme's error goes with the
/// square of that, averaged over where spot gathers its variance. The grids do not see this.
/// </remarks>
internal static class StepBias
{
    // A careful simulation's step: at most this many years, and this share of the time elapsed.
    private const double LongestStep = 0.01, StepShare = 0.02;

    // Vol for a unit of the mean square. It covers what simulations found on smiles close to arbitrage.
    private const double Scale = 1.5;

    /// <summary>A bound on the error in each expiry's vols.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] ByExpiry(MoneynessGrid grid, TwoFactorSpan[] spans)
    {
        var bounds = new double[spans.Length];
        var z = grid.Nodes;
        Span<double> squaredLeverage = stackalloc double[z.Length];
        double weighted = 0, variance = 0;
        for (var i = 0; i < spans.Length; i++)
        {
            foreach (var step in spans[i].Steps)
            {
                for (var k = 0; k < z.Length; k++)
                    squaredLeverage[k] = step.LocalVariance[k] / step.MiddleVariance(k);
                var width = step.Time.MiddleWidth;
                var h = Math.Min(LongestStep, StepShare * step.Time.End);
                for (var k = 1; k < z.Length - 1; k++)
                {
                    var below = squaredLeverage[k - 1];
                    var above = squaredLeverage[k + 1];
                    var slope = (above - below) / ((above + below) * (z[k + 1] - z[k - 1]) * width);
                    var change = h * step.LocalVariance[k] * slope * slope;
                    var gathered = step.Time.Length * step.EndMass[k] * step.LocalVariance[k];
                    weighted += gathered * change * change;
                    variance += gathered;
                }
            }
            bounds[i] = Scale * weighted / variance;
        }
        return bounds;
    }
}
