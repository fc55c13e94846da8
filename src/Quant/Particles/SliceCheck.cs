using System.Runtime.CompilerServices;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.LocalVol;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Particles.Twin;

namespace LsvStream.Quant.Particles;

/// <summary>Measures what the four-factor slices cost in vol, beyond what the grid check finds.</summary>
/// <remarks>
/// A slice meets the calibration condition only at its nodes, and there only within its limits. The twin's fine grid
/// says what the condition asks between the nodes, where a spline rounds the corners that the floor leaves.
/// </remarks>
internal sealed class SliceCheck(MoneynessGrid grid, TwinSolution twin)
{
    /// <summary>
    /// A larger relative error comes from a spline that crosses zero in a far tail, and means nothing.
    /// </summary>
    private const double MaxExcess = 100;

    private readonly MoneynessGrid fine = twin.Fine.Grid;
    private readonly ErrorPropagation propagation = new(1);
    private readonly double[][] excess = [new double[twin.Fine.Grid.Count]];
    private RatesEffect atStart = new(twin.Fine.Grid.Count), atEnd = new(twin.Fine.Grid.Count);
    private LocalVolCurve? curve;

    public void Enter(LocalVolSpan span)
    {
        curve = span.Curve;
        propagation.Enter(span);
    }

    /// <summary>Takes in a step, with the estimate at its end and the leverages that it publishes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(
        TwoFactorStep step, double pace, RatesEstimate estimate, double[] leverage, double[] twoFactorLeverage)
    {
        (atStart, atEnd) = (atEnd, atStart);
        Refine(estimate.Unfiltered);
        Span<double> hybrid = stackalloc double[fine.Count], twoFactor = stackalloc double[fine.Count];
        Spline.Resample(grid.Nodes, leverage, fine.Nodes, hybrid);
        Spline.Resample(grid.Nodes, twoFactorLeverage, fine.Nodes, twoFactor);
        var y = fine.At(step.Time.MiddleWidth);
        double Density(int node) => step.EndMass[node] / grid.Cells[node];
        for (var j = 0; j < y.Length; j++)
        {
            var ratio = hybrid[j] / twoFactor[j];
            var lift = 0.5 * (atStart.Lift[j] + atEnd.Lift[j]);
            var term = 0.5 * (atStart.Term[j] + atEnd.Term[j]);
            var achieved = ratio * ratio * (1 + lift) - term / curve!.Variance(y[j]);
            var density = Math.Sqrt(Density(j / 2) * Density((j + 1) / 2));
            excess[0][j] = density * fine.Cells[j] * Math.Clamp(achieved - pace, -1, MaxExcess);
        }
        Span<double> shares = stackalloc double[fine.Count];
        Spline.Resample(grid.Nodes, estimate.SpreadingShares(step, pace), fine.Nodes, shares, cubic: false);
        propagation.Step(step.Time.Length, y, excess, shares);
    }

    /// <summary>The error in each vol of the current span's expiry.</summary>
    public double[] VolErrors() => propagation.VolErrors(0);

    /// <summary>
    /// The fine grid's own effect, moved to agree with the whole effect at the nodes that they share.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refine(RatesEffect effect)
    {
        Span<double> termGap = stackalloc double[grid.Count], liftGap = stackalloc double[grid.Count];
        for (var k = 0; k < grid.Count; k++)
        {
            termGap[k] = effect.Term[k] - twin.Fine.Term[2 * k];
            liftGap[k] = effect.Lift[k] - twin.FineLift(2 * k);
        }
        Spline.Resample(grid.Nodes, termGap, fine.Nodes, atEnd.Term);
        Spline.Resample(grid.Nodes, liftGap, fine.Nodes, atEnd.Lift);
        for (var j = 0; j < fine.Count; j++)
        {
            atEnd.Term[j] += twin.Fine.Term[j];
            atEnd.Lift[j] += twin.FineLift(j);
        }
    }
}
