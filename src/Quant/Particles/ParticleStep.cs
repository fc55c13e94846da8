using LsvStream.Quant.FokkerPlanck;
using LsvStream.Quant.Leverage;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Particles.Twin;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Particles;

/// <summary>What every particle and its twin need for one step.</summary>
internal sealed class ParticleStep
{
    /// <summary>Finer than the grid's finest cells. What straight lines miss, particle and twin miss alike.</summary>
    private const int TableCells = 192;

    private static readonly double[] TableNodes =
        [.. Enumerable.Range(0, TableCells + 1).Select(k => SliceWriter.Reach * (2.0 * k / TableCells - 1))];

    public ParticleStep(Dynamics dynamics, TwinRate rate, MoneynessGrid grid, double[] leverage, double[] twinLeverage)
    {
        var time = rate.Time;
        Hybrid = new(dynamics, time.Start, time.End);
        Twin = new(rate, Hybrid.Loadings);
        Leverage = Table(grid, leverage, time.MiddleWidth);
        TwinLeverage = Table(grid, twinLeverage, time.MiddleWidth);
        Width = time.EndWidth;
        HybridRates = new(
            DomesticScale: 1,
            DomesticShift: -dynamics.DomesticRate.Forward(time.End),
            ForeignScale: 1,
            ForeignShift: -dynamics.ForeignRate.Forward(time.End),
            HasOneFactor: false);
        TwinRates = new(
            DomesticScale: rate.DomesticShare,
            DomesticShift: 0,
            ForeignScale: rate.DomesticShare - 1,
            ForeignShift: 0,
            HasOneFactor: true);
        var ratio = Math.Exp(Width / ParticleHistogram.BinsPerWidth);
        Growth[0] = Math.Exp(ParticleHistogram.Z(0) * Width);
        for (var bin = 1; bin < Growth.Length; bin++)
            Growth[bin] = Growth[bin - 1] * ratio;
    }

    public SdeStep Hybrid { get; }

    public TwinStep Twin { get; }

    /// <summary>The predicted four-factor leverage.</summary>
    public LeverageTable Leverage { get; }

    public LeverageTable TwinLeverage { get; }

    /// <summary>The width of the moneyness grid at the step's end.</summary>
    public double Width { get; }

    public RateReading HybridRates { get; }

    public RateReading TwinRates { get; }

    /// <summary>eʸ at each bin at the step's end.</summary>
    public double[] Growth { get; } = new double[ParticleHistogram.Bins];

    private static LeverageTable Table(MoneynessGrid grid, double[] leverage, double width)
    {
        Span<double> values = stackalloc double[TableNodes.Length];
        Spline.Resample(grid.Nodes, leverage, TableNodes, values);
        return new(-SliceWriter.Reach * width, SliceWriter.Reach * width, values);
    }
}
