using System.Runtime.CompilerServices;
using LsvStream.Quant.Pricing.Sampling;
using static LsvStream.Quant.Simulation.Lanes;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>The paths inside their latest step: a Brownian bridge for ln S, and straight lines for the rest.</summary>
internal sealed class StepInterior(PathState paths, StepSkew skew, PathNoise noise)
{
    private readonly StraightLine logMoneyness = new(paths.Spot.LogMoneyness);
    private readonly StraightLine randomMove = new(skew.RandomMove);
    private readonly StepBridge bridge = new(noise);
    private readonly Floats[] logSpot = PathBudget.NewRow();
    private double start;
    private double end;

    public StraightLine LogDiscount { get; } = new(paths.Spot.LogDiscount);

    public StraightLine DomesticFactor { get; } = new(paths.Spot.DomesticFactor);

    public StraightLine ForeignFactor { get; } = new(paths.Spot.ForeignFactor);

    public StraightLine Variance { get; } = new(paths.Variance.Value);

    public StraightLine FactorSurprise { get; } = new(skew.FactorSurprise);

    public StraightLine MoveVariance { get; } = new(skew.MoveVariance);

    /// <summary>The bridge, at the share of the step that <see cref="LogSpot"/> was last called for.</summary>
    public Floats[] OffLine { get; private set; } = [];

    /// <summary>Call before the paths take the step with this index, between two times.</summary>
    public void Open(int index, double from, double to)
    {
        start = from;
        end = to;
        logMoneyness.Open();
        LogDiscount.Open();
        DomesticFactor.Open();
        ForeignFactor.Open();
        Variance.Open();
        randomMove.Open();
        MoveVariance.Open();
        FactorSurprise.Open();
        bridge.Open(index, to - from);
    }

    /// <summary>How far through the step a time is, from 0 to 1.</summary>
    public double ShareOf(double time) => TimeGrid.ShareOf(time, start, end);

    /// <summary>ln(S/S₀) at a share of the step. The row is reused by the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Floats[] LogSpot(double share, float logForward)
    {
        logMoneyness.Read(share, logSpot);
        var deviation = skew.Deviation;
        OffLine = bridge.At(share);
        var bridged = OffLine;
        var result = logSpot;
        for (var i = 0; i < result.Length; i++)
            result[i] = MulAdd(deviation[i], bridged[i], result[i] + All(logForward));
        return result;
    }

    /// <summary>M at the share of the step that <see cref="LogSpot"/> was last called for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RandomMove(double share, Floats[] result)
    {
        randomMove.Read(share, result);
        var deviation = skew.Deviation;
        var bridged = OffLine;
        for (var i = 0; i < result.Length; i++)
            result[i] = MulAdd(deviation[i], bridged[i], result[i]);
    }
}

/// <summary>A row of the paths' state, between its values at the two ends of a step.</summary>
internal sealed class StraightLine(Floats[] current)
{
    private readonly Floats[] start = PathBudget.NewRow();

    /// <summary>Call before the paths step.</summary>
    public void Open() => current.CopyTo(start, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(double share, Floats[] result)
    {
        var from = start;
        var to = current;
        var shares = All(share);
        for (var i = 0; i < result.Length; i++)
            result[i] = MulAdd(to[i] - from[i], shares, from[i]);
    }
}
