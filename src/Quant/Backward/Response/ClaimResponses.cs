using LsvStream.Quant.Backward.Valuing;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Backward.Response;

/// <summary>How solved claims answer the leverage and the variance's parameters, which follow the vol quotes.</summary>
/// <remarks>Once it is made, a recalibration costs a claim one sum. It may be used from many threads.</remarks>
internal sealed class ClaimResponses
{
    /// <summary>Each parameter is moved both ways by this share of its scale.</summary>
    private const double Bump = 0.02;

    private readonly BackwardModel model;
    private readonly double[] scales;
    private readonly Dictionary<ClaimEstimate, Response> responses = [];

    /// <summary>The sums must have been solved on <paramref name="model"/>.</summary>
    public ClaimResponses(BackwardModel model, IEnumerable<SolvedSum> sums, SharedWork work)
    {
        this.model = model;
        scales = VarianceVector.Scales(model.Dynamics.Variance);
        List<ClaimEstimate> estimates = [.. sums.Where(Covers).SelectMany(EstimatesOf).Distinct()];
        var slopes = ParameterSlopes(estimates, work);
        var batches = BackwardSolver.Batches(estimates.Select(estimate => estimate.Coarse));
        var found = new LeverageResponse[batches.Length][];
        work.Run(batches.Length, index => found[index] = ForwardPass.Run(batches[index], work.Checkpoint));
        var bySolve = batches.SelectMany(batch => batch).Zip(found.SelectMany(batch => batch)).ToDictionary();
        foreach (var (k, estimate) in estimates.Index())
            responses[estimate] = new(bySolve[estimate.Coarse], slopes[k]);
    }

    /// <summary>A window changes the grid part of the way, and the forward pass does not follow it.</summary>
    public static bool Covers(SolvedSum sum) => EstimatesOf(sum).All(estimate => estimate.Domain.Periods.Length == 1);

    /// <summary>
    /// A covered sum's value on one model within reach less that on another, both with the same curves.
    /// </summary>
    public double Difference(SolvedSum sum, BackwardModel upper, BackwardModel lower)
    {
        var moves = VarianceVector.Difference(upper.Dynamics.Variance, lower.Dynamics.Variance);
        double Change(Response response) => response.Leverage.Difference(upper.Leverage, lower.Leverage)
            + moves.Zip(response.Slopes, (move, slope) => move * slope).Sum();
        var domestic = sum.Terms.Sum(term => term.Estimate is { } of ? term.Multiple * Change(responses[of]) : 0);
        return domestic / (sum.Sum.IsValuedInForeign ? model.Spot : 1);
    }

    private static IEnumerable<ClaimEstimate> EstimatesOf(SolvedSum sum) =>
        sum.Terms.Select(term => term.Estimate).OfType<ClaimEstimate>();

    /// <summary>Each claim's derivative in each parameter. One that is zero stays so, or is out of reach.</summary>
    private double[][] ParameterSlopes(List<ClaimEstimate> estimates, SharedWork work)
    {
        Solve[] Moved(int index, int sign)
        {
            var variance = VarianceVector.Moved(model.Dynamics.Variance, index, sign * Bump * scales[index]);
            var moved = model.WithVariance(variance);
            return [.. estimates.Select(estimate => estimate.Nearby(estimate.Domain with { Model = moved })!)];
        }

        var free = Enumerable.Range(0, scales.Length).Where(index => scales[index] > 0).ToList();
        var up = free.ToDictionary(index => index, index => Moved(index, sign: 1));
        var down = free.ToDictionary(index => index, index => Moved(index, sign: -1));
        BackwardSolver.Run(up.Values.Concat(down.Values).SelectMany(solves => solves), work);
        double Slope(int claim, int index) =>
            scales[index] > 0 ? (up[index][claim].Value - down[index][claim].Value) / (2 * Bump * scales[index]) : 0;
        return [.. estimates.Select((_, claim) => scales.Select((_, index) => Slope(claim, index)).ToArray())];
    }

    private sealed record Response(LeverageResponse Leverage, double[] Slopes);
}
