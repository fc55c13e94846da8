using LsvStream.Domain.Models;
using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Particles.Twin;

/// <summary>The twin and the two-factor model on one grid, so that its errors cancel in what the rates add.</summary>
internal sealed class TwinGrid
{
    private readonly MoneynessGrid published;
    private readonly AdiDensity twoFactor;
    private readonly TwinDensity twin;
    private readonly double[] twoFactorMass;

    /// <param name="heston">The variance process.</param>
    /// <param name="published">The grid on which leverages are given.</param>
    /// <param name="size">This grid.</param>
    public TwinGrid(HestonParameters heston, MoneynessGrid published, TwinGridSize size)
    {
        this.published = published;
        Grid = new(size.NodesASide);
        twoFactor = new(heston, Grid, size.FirstExpiry, size.Horizon, size.VarianceNodes);
        var x = VarianceGrid.Nodes(heston, size.FirstExpiry, size.Horizon, size.VarianceNodes);
        twin = new(heston, Grid, x, size.HighestMoment);
        twoFactorMass = new double[Grid.Count];
        TwoFactorVariance = new double[Grid.Count];
    }

    public MoneynessGrid Grid { get; }

    /// <summary>The twin's Q/(½K²C_KK) at the end of the latest step.</summary>
    public double[] Term => twin.Term;

    /// <summary>The twin's E[DV|y] / E[D|y] there.</summary>
    public double[] Variance => twin.ConditionalVariance;

    /// <summary>The two-factor model's E[V|y] there.</summary>
    public double[] TwoFactorVariance { get; }

    public void AdvanceTwin(TwinRate rate, double[] leverage)
    {
        Span<double> atNodes = stackalloc double[Grid.Count];
        Spline.Resample(published.Nodes, leverage, Grid.Nodes, atNodes);
        twin.Advance(rate, atNodes);
    }

    /// <summary>It shares nothing with <see cref="AdvanceTwin"/>, so the two may run at once.</summary>
    public void AdvanceTwoFactor(TimeStep step, double[] leverage)
    {
        Span<double> atNodes = stackalloc double[Grid.Count];
        Spline.Resample(published.Nodes, leverage, Grid.Nodes, atNodes);
        twoFactor.Advance(step, atNodes);
        twoFactor.Measure(TwoFactorVariance, twoFactorMass);
    }
}

/// <summary>The size of a <see cref="TwinGrid"/>, and the expiries, in years, that it must serve.</summary>
internal readonly record struct TwinGridSize(
    int NodesASide, int VarianceNodes, int HighestMoment, double FirstExpiry, double Horizon);
