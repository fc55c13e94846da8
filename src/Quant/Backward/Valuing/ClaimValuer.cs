using LsvStream.Quant.Backward.Grids;
using LsvStream.Quant.Claims;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Backward.Valuing;

/// <summary>Gathers claims, on one model or on many, and solves them together. For one thread.</summary>
/// <remarks>Add each sum, call <see cref="Solve"/>, and then read what the additions returned.</remarks>
internal sealed class ClaimValuer(SharedWork work)
{
    private readonly Dictionary<Request, ClaimEstimate> estimates = [];
    private readonly List<ClaimEstimate> unsolved = [];
    private readonly List<Solve> changes = [];

    /// <summary>
    /// The domestic values of claims, each on its own model. A SIMD register of them costs as much as one.
    /// </summary>
    public static double[] Values(IEnumerable<BackwardModel> models, IEnumerable<Claim> claims, SharedWork work)
    {
        var valuer = new ClaimValuer(work);
        var sums = models.Zip(claims, (model, claim) => valuer.Add(model, ClaimSum.Of(claim), withGreeks: false))
            .ToList();
        valuer.Solve();
        return [.. sums.Select(sum => sum.Value)];
    }

    public SolvedSum Add(BackwardModel model, ClaimSum sum, bool withGreeks = true) => new(
        model,
        sum,
        [.. sum.Terms.Select(term =>
        {
            var reduced = ReducedClaim.Of(term.Claim, term.Claim.Settlement.Forward);
            var estimate = reduced.Rest is { } rest ? EstimateOf(new(model, rest, withGreeks)) : null;
            return new SolvedTerm(term.Weight, reduced, estimate);
        })]);

    /// <summary>The value of a solved sum after a small change to its dates or its model.</summary>
    /// <remarks>The change is found on the coarse grid alone, and added to the extrapolated value.</remarks>
    public Func<double> AddNearby(SolvedSum solved, BackwardModel model, ClaimSum sum)
    {
        if (sum.Terms.Length != solved.Terms.Length)
            return ValueAfresh(model, sum);
        var solves = new List<Solve>();
        var parts = new List<Func<double>>();
        foreach (var (before, term) in solved.Terms.Zip(sum.Terms))
        {
            var reduced = ReducedClaim.Of(term.Claim, before.Reduced.Settlement.Forward);
            parts.Add(() => term.Weight * reduced.CertainValue());
            if (reduced.Rest is not { } rest)
                continue;
            if (before.Estimate is not { } estimate || estimate.Nearby(new(model, rest)) is not { } solve)
                return ValueAfresh(model, sum);
            solves.Add(solve);
            parts.Add(() => term.Weight * reduced.Multiple * (estimate.Value + solve.Value - estimate.Coarse.Value));
        }
        changes.AddRange(solves);
        return () => parts.Sum(part => part()) / (sum.IsValuedInForeign ? model.Spot : 1);
    }

    /// <summary>Solves whatever has been added since the last call.</summary>
    public void Solve()
    {
        while (unsolved.Count + changes.Count > 0)
        {
            var solves = unsolved.SelectMany(estimate => estimate.Solves).Where(solve => !solve.IsSolved);
            BackwardSolver.Run([.. solves, .. changes], work);
            changes.Clear();
            unsolved.RemoveAll(estimate => !estimate.Refine());
        }
    }

    private Func<double> ValueAfresh(BackwardModel model, ClaimSum sum)
    {
        var solved = Add(model, sum, withGreeks: false);
        return () => solved.Value;
    }

    private ClaimEstimate EstimateOf(Request request)
    {
        if (estimates.TryGetValue(request, out var known))
            return known;
        var estimate = new ClaimEstimate(new ClaimDomain(request.Model, request.Claim), request.WithGreeks);
        unsolved.Add(estimate);
        return estimates[request] = estimate;
    }

    private readonly record struct Request(BackwardModel Model, Claim Claim, bool WithGreeks);
}
