namespace LsvStream.Quant.Backward.Grids;

/// <summary>A claim's time steps and variance nodes at one refinement. Solves at different spots share it.</summary>
internal sealed class ClaimGrid(ClaimDomain domain, GridPlan plan, int refinement)
{
    /// <summary>How far steps shorten towards a period's ends: at 1, the first would be of second order.</summary>
    private const double Grading = 0.95;

    public ClaimDomain Domain => domain;

    public GridPlan Plan => plan;

    public GridShape Shape { get; } = plan.Coarsest with { Refinement = refinement };

    public int? SpotIndex => refinement * plan.CellsBelowSpot;

    public int VarianceIndex => refinement * plan.CellsBelowVariance;

    /// <summary>Through all the periods, in time order. Made by the thread that first needs them.</summary>
    public GridStep[] Steps => field ??= MakeSteps();

    /// <summary>In x = V / E[V].</summary>
    public double[] VarianceNodes => field ??= domain.VarianceNodes(Shape.VarianceNodes - 1, VarianceIndex);

    /// <summary>Short steps at the end damp a payoff's jumps; those at the start follow the early leverage.</summary>
    private static double Graded(double share) => double.Lerp(share, share * share * (3 - 2 * share), Grading);

    private GridStep[] MakeSteps()
    {
        var perPeriod = Shape.StepsAPeriod;
        var times = new double[perPeriod * Shape.Periods + 1];
        for (var k = 0; k + 1 < times.Length; k++)
        {
            var period = domain.Periods[k / perPeriod];
            times[k] = double.Lerp(period.Start, period.End, Graded(k % perPeriod / (double)perPeriod));
        }
        times[^1] = domain.Expiry;
        return GridStep.Along(domain, times, Shape.RateNodes);
    }
}
