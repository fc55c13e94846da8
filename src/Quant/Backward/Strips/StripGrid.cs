using LsvStream.Quant.Backward.Grids;
using LsvStream.Quant.Backward.Rates;
using LsvStream.Quant.Claims;
using LsvStream.Quant.Products.Strips;
using Barrier = LsvStream.Quant.Claims.Barrier;

namespace LsvStream.Quant.Backward.Strips;

/// <summary>A rough grid for a strip, which serves it today and on the next day, so that its error cancels.</summary>
/// <remarks>Spot's coordinate is the log of the rate that fixes, so the strip's levels stand still on it.</remarks>
internal sealed class StripGrid
{
    private const int SpotCells = 64, VarianceCells = 10;

    /// <summary>Against a claim's. A strip's early fixings bend its value within a short distance of spot.</summary>
    private const double CoreShare = 0.5;

    /// <summary>About this many steps in the strip's life, unless it has more fixings.</summary>
    private const int UsualSteps = 24;

    /// <summary>Before the first fixing, where the day is lost and the leverage changes fastest.</summary>
    private const int LeastFirstSteps = 3;

    /// <summary>In years. Fixings closer than this have no step between them.</summary>
    private const double ShortestPeriod = 1e-7;

    private readonly BackwardModel model;
    private readonly Dictionary<int, int> stepsBefore = [];

    public StripGrid(BackwardModel model, StripFixing[] fixings)
    {
        this.model = model;
        var domain = DomainTo(fixings[^1].Point.Time);
        RateNodes = RateNodes.Fewest(domain.Rates);
        var axis = domain.SpotAxis(domain.Periods[0], model.Spot).Axis;
        axis = axis with { Core = CoreShare * axis.Core };
        SpotIndex = axis.CellsBelowZero(SpotCells);
        LogSpots = axis.NodesThroughZero(SpotCells, SpotIndex);
        Spots = Array.ConvertAll(LogSpots, node => model.Spot * Math.Exp(node));
        VarianceIndex = domain.HasRandomVariance ? GridPlan.CellsBelowMean(domain.VarianceAxis, VarianceCells) : 0;
        Variances = domain.VarianceNodes(VarianceCells, VarianceIndex);
        foreach (var (k, fixing) in fixings.Index())
        {
            var period = fixing.Point.Time - (k == 0 ? 0 : fixings[k - 1].Point.Time);
            var steps = (int)Math.Round(UsualSteps * period / domain.Expiry);
            stepsBefore[fixing.Index] = Math.Max(k == 0 ? LeastFirstSteps : 1, steps);
        }
    }

    public BackwardModel Model => model;

    public RateNodes RateNodes { get; }

    /// <summary>ln(S/S₀) at each spot node.</summary>
    public double[] LogSpots { get; }

    public double[] Spots { get; }

    public int SpotIndex { get; }

    /// <summary>In x = V / E[V].</summary>
    public double[] Variances { get; }

    public int VarianceIndex { get; }

    /// <summary>The steps that lead up to each fixing, as one day sees them.</summary>
    public GridStep[][] StepsTo(StripFixing[] fixings)
    {
        List<double> times = [0];
        List<int> ends = [0];
        foreach (var fixing in fixings)
        {
            var start = times[^1];
            var count = fixing.Point.Time - start > ShortestPeriod ? stepsBefore[fixing.Index] : 0;
            for (var step = 1; step <= count; step++)
                times.Add(double.Lerp(start, fixing.Point.Time, (double)step / count));
            ends.Add(times.Count - 1);
        }
        var steps = GridStep.Along(DomainTo(times[^1]), [.. times], RateNodes.Count);

        // The model's forward is smooth, and each fixing's own lies off it by its scale.
        var scaleReached = 1.0;
        for (var k = 0; k < fixings.Length; k++)
        {
            if (ends[k + 1] == ends[k])
                continue;
            ref var last = ref steps[ends[k + 1] - 1];
            last = last with { Carry = last.Carry + Math.Log(fixings[k].Point.SpotScale / scaleReached) };
            scaleReached = fixings[k].Point.SpotScale;
        }
        return [.. fixings.Select((_, k) => steps[ends[k]..ends[k + 1]])];
    }

    /// <summary>That of a claim with a barrier out of reach, so that the grid does not follow the forward.</summary>
    private ClaimDomain DomainTo(double time)
    {
        var settlement = new Settlement(time, model.Spot * Math.Exp(model.LogGrowth(time)), Discount: 1);
        return new(model, new(settlement, TerminalPayoff.Nothing, Upper: new Barrier(double.PositiveInfinity)));
    }
}
