using System.Runtime.CompilerServices;
using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using MathNet.Numerics;

namespace LsvStream.Quant.Particles.Twin;

/// <summary>What the twin's rate does to the leverage: solved on two grids, and extrapolated to a fine one.</summary>
/// <remarks>
/// The coarse grid has the two-factor calibration's nodes in z, and the fine one a node between each.
/// </remarks>
internal sealed class TwinSolution
{
    /// <summary>How many independent tasks a step has. They are numbered from the longest.</summary>
    public const int Tasks = 4;

    /// <summary>Both grids are of second order, so the fine one's error is a third of their difference.</summary>
    private const double Richardson = 1.0 / 3;

    /// <summary>The grids differ by more than this in ln E[V|y] only in far tails, where neither converges.</summary>
    private const double MaxLogGap = 0.15;

    /// <summary>A whole number of registers of any width, so that the fine grid has exactly twice as many.</summary>
    private const int CoarseVarianceNodes = 16;

    /// <summary>The series stops where its next term has this weight, which is under a tenth of a bp.</summary>
    private const double Truncation = 5e-4;
    private const int FewestMoments = 3, MostMoments = 6;

    private readonly TwinGrid coarse;

    public TwinSolution(HestonParameters heston, MoneynessGrid grid, TwoFactorSpan[] spans, TwinRate[] rates)
    {
        var size = new TwinGridSize(
            NodesASide: grid.Centre,
            VarianceNodes: CoarseVarianceNodes,
            HighestMoment: HighestMoment(rates),
            FirstExpiry: spans[0].LocalVol.Target.Time,
            Horizon: spans[^1].LocalVol.Target.Time);
        coarse = new(heston, grid, size);
        Fine = new(heston, grid, size with { NodesASide = 2 * grid.Centre, VarianceNodes = 2 * CoarseVarianceNodes });
        Effect = new(grid.Count);
        Extrapolation = new(grid.Count);
        Variance = new double[grid.Count];
    }

    public TwinGrid Fine { get; }

    /// <summary>The extrapolated effect at the end of the latest step.</summary>
    public RatesEffect Effect { get; }

    /// <summary>What extrapolating added to the fine grid's term, and to its 1 + lift as a share.</summary>
    public RatesEffect Extrapolation { get; }

    /// <summary>The twin's extrapolated E[DV|y] / E[D|y] there.</summary>
    public double[] Variance { get; }

    /// <summary>Where the rates give a share φ of the variance, moment n matters about as much as φⁿ/n!.</summary>
    public static int HighestMoment(TwinRate[] rates)
    {
        var share = rates.Max(rate => rate.VarianceShare);
        double Weight(int n) => Math.Pow(share, n) / SpecialFunctions.Factorial(n);
        var highest = FewestMoments;
        while (highest < MostMoments && Weight(highest + 1) > Truncation)
            highest++;
        return highest;
    }

    /// <summary>The fine grid's own lift at one of its nodes.</summary>
    public double FineLift(int node) => Fine.Variance[node] / Fine.TwoFactorVariance[node] - 1;

    public void Advance(int task, TwinRate rate, double[] leverage, double[] twoFactorLeverage)
    {
        var grid = task % 2 == 0 ? Fine : coarse;
        if (task < Tasks / 2)
            grid.AdvanceTwin(rate, leverage);
        else
            grid.AdvanceTwoFactor(rate.Time, twoFactorLeverage);
    }

    /// <summary>Joins the grids once every task of the step is done.</summary>
    /// <remarks>
    /// The calibration's own two-factor E[V|y] has a small error, which the grid check measures. The term is scaled
    /// by the same, so that the four-factor local variance has exactly that error too, and the check holds for it.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Extrapolate(TwoFactorStep step)
    {
        for (var k = 0; k < Variance.Length; k++)
        {
            var twoFactor = Extrapolated(Fine.TwoFactorVariance[2 * k], coarse.TwoFactorVariance[k]);
            Extrapolation.Term[k] = Richardson * (Fine.Term[2 * k] - coarse.Term[k]);
            var term = Fine.Term[2 * k] + Extrapolation.Term[k];
            Variance[k] = Extrapolated(Fine.Variance[2 * k], coarse.Variance[k]);
            Effect.Term[k] = term * Math.Clamp(step.EndVariance[k] / twoFactor, 1 - MaxLogGap, 1 + MaxLogGap);
            Effect.Lift[k] = Variance[k] / twoFactor - 1;
            Extrapolation.Lift[k] = (1 + Effect.Lift[k]) / (1 + FineLift(2 * k)) - 1;
        }
    }

    private static double Extrapolated(double fine, double coarse) =>
        fine * (1 + Richardson * Math.Clamp(2 * (fine - coarse) / (fine + coarse), -MaxLogGap, MaxLogGap));
}
