using LsvStream.Quant.Backward.Grids;
using Barrier = LsvStream.Quant.Claims.Barrier;

namespace LsvStream.Quant.Backward.Valuing;

/// <summary>One claim, solved on a grid and on that grid halved, and extrapolated to a spacing of zero.</summary>
internal sealed class ClaimEstimate
{
    /// <summary>Each refinement costs eight times the last.</summary>
    private const int MostRefinement = 2;

    /// <summary>
    /// The extrapolation's correction, as a share of the claim's size, above which the grids are halved.
    /// </summary>
    private const double CorrectionAllowed = 1.5e-3;

    /// <summary>
    /// The share of its own correction that the extrapolation is taken to miss. It misses about a tenth.
    /// </summary>
    private const double CorrectionMissed = 0.25;

    // The error that the two grids may share, as a share of the claim's size: always, and more with a random variance.
    private const double LeastError = 2e-5, VarianceError = 8e-5;

    private readonly GridPlan plan;
    private readonly SpotMoves moves;
    private Solve fine;
    private Solve[] movedCoarse = [], movedFine = [];

    public ClaimEstimate(ClaimDomain domain, bool withGreeks)
    {
        Domain = domain;
        plan = GridPlan.Of(domain);
        moves = withGreeks ? SpotMoves.For(domain, plan.IsNearBarrier) : SpotMoves.None;
        Coarse = new(new(domain, plan, refinement: 1));
        fine = Halve();
    }

    public ClaimDomain Domain { get; }

    /// <summary>The solve from which changes are measured.</summary>
    public Solve Coarse { get; private set; }

    public IEnumerable<Solve> Solves => [Coarse, fine, .. movedCoarse, .. movedFine];

    public double Value => fine.Value + Correction;

    /// <summary>What the grids and the rates' few nodes may miss.</summary>
    public double Error
    {
        get
        {
            var shared = LeastError + VarianceError * Math.Min(1, Domain.VarianceSpread);
            return CorrectionMissed * Math.Abs(Correction) + Size * (shared + plan.RateNodes.Error(Domain.Rates));
        }
    }

    /// <summary>∂V/∂ln S₀.</summary>
    public double Slope => moves.Slope(Changes);

    /// <summary>∂²V/∂(ln S₀)².</summary>
    public double Curvature => moves.Curvature(Changes);

    /// <summary>
    /// The scheme is of second order, so the fine grid's error is a third of the gap between the two.
    /// </summary>
    private double Correction => (fine.Value - Coarse.Value) / 3;

    /// <summary>
    /// For each move of spot. The coarse grid gives them to about 1%; near a barrier they are extrapolated.
    /// </summary>
    private double[] Changes => [.. movedCoarse.Select((solve, k) =>
    {
        var onCoarse = solve.Value - Coarse.Value;
        return plan.IsNearBarrier ? (4 * (movedFine[k].Value - fine.Value) - onCoarse) / 3 : onCoarse;
    })];

    /// <summary>About what the claim pays on an ordinary path.</summary>
    private double Size
    {
        get
        {
            var claim = Domain.Claim;
            var (payment, from, to) = claim.Payoff;
            var forward = claim.Settlement.Forward;
            var likeliest = Math.Min(Math.Max(forward, from), to);
            var paid = Math.Abs(payment.At(likeliest)) + Math.Abs(payment.Foreign) * forward * Domain.Deviation;
            static double Rebate(Barrier? barrier) => Math.Abs(barrier?.Rebate.At(barrier.Level) ?? 0);
            var largest = Math.Max(paid, Math.Max(Rebate(claim.Lower), Rebate(claim.Upper)));
            return largest * claim.Settlement.Discount;
        }
    }

    /// <summary>Moves on to finer grids if the solved ones disagree too much, and says whether it did.</summary>
    public bool Refine()
    {
        if (Coarse.Grid.Shape.Refinement >= MostRefinement || !(Math.Abs(Correction) > CorrectionAllowed * Size))
            return false;
        Coarse = fine;
        fine = Halve();
        return true;
    }

    /// <summary>A nearby claim or model on the coarse grid's plan; null if its barriers need another.</summary>
    public Solve? Nearby(ClaimDomain domain) =>
        domain.Periods.Length == plan.Coarsest.Periods ? new(new(domain, plan, Coarse.Grid.Shape.Refinement)) : null;

    private Solve Halve()
    {
        Solve[] Moved(ClaimGrid grid) => Array.ConvertAll(moves.Moves, move => new Solve(grid, move));
        var halved = new ClaimGrid(Domain, plan, 2 * Coarse.Grid.Shape.Refinement);
        movedCoarse = movedFine.Length > 0 ? movedFine : Moved(Coarse.Grid);
        movedFine = plan.IsNearBarrier ? Moved(halved) : [];
        return new(halved);
    }
}
