using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing.Valuation;

/// <summary>Values payoffs on one model, with paths that are the same whichever payoffs are asked for.</summary>
internal sealed class PayoffValuer(ModelDocument model, SpotSpread spread, PathBudget budget, int seed, Action? giveWay)
{
    /// <summary>Bounds the memory of rows and hedges: about 150 MB if each is a weekly strip for a year.</summary>
    private const int PayoffsASimulation = 256;

    // The first grid ends a little past the last expiry, so that a trade a few days longer still shares it.
    private const double GridOverExpiry = 1.05;
    private const double GridMarginYears = 0.01;
    private const double LongestFirstGridYears = 64;

    private readonly ControlCatalog catalog = new(model);
    private readonly double firstGridEnd =
        Math.Min(LongestFirstGridYears, GridOverExpiry * LastExpiryOf(model) + GridMarginYears);

    public Dictionary<Payoff, Result<UnitValue>> Value(IEnumerable<Payoff> payoffs, CancellationToken cancellation)
    {
        var asked = payoffs.ToList();
        var bounded = asked.FindAll(payoff => payoff.Ceiling is not null);
        foreach (var payoff in bounded)
            payoff.Ceiling!.Horizon = payoff.Horizon;
        var values = new Dictionary<Payoff, Result<UnitValue>>();
        foreach (var group in asked.Concat(bounded.Select(payoff => payoff.Ceiling!)).GroupBy(GridEnd))
        {
            var times = MarkingGrid.For(model, budget.Paths).Times(model, group.Key);
            foreach (var chunk in group.Chunk(PayoffsASimulation))
            {
                foreach (var claim in Simulate(chunk, times, cancellation))
                    values[claim.Payoff] = claim.Finish(model.Spot);
            }
        }
        foreach (var payoff in bounded)
            values[payoff] = Lesser(values[payoff], values[payoff.Ceiling!]);
        return values;
    }

    private static double LastExpiryOf(ModelDocument model) => model.Fit.Quotes.IsEmpty
        ? Math.Max(1, model.Leverage.Slices[^1].Time)
        : model.Fit.Quotes.Max(quote => quote.Time);

    private static Result<UnitValue> Lesser(Result<UnitValue> own, Result<UnitValue> ceiling) =>
        own.IsSuccess && ceiling.IsSuccess && ceiling.Value.Value.Mean < own.Value.Value.Mean ? ceiling : own;

    private SimulatedPayoff[] Simulate(Payoff[] payoffs, double[] times, CancellationToken cancellation)
    {
        foreach (var learner in payoffs.Where(payoff => payoff is ILearnsFromPaths))
        {
            var lessons = new ScenarioPlan(model, spread, times, learner.Observables);
            ((ILearnsFromPaths)learner).Learn(TrainingPaths.For(learner, lessons, budget, seed, giveWay, cancellation));
        }
        var claims = Array.ConvertAll(payoffs, Prepare);
        var observed = claims.SelectMany(claim => claim.Payoffs).Distinct().SelectMany(payoff => payoff.Observables);
        var plan = new ScenarioPlan(model, spread, times, observed);
        var needed = budget with { BlocksEach = claims.Max(claim => claim.Blocks) };
        needed.Run(() => new ValuationWorker(plan, claims, seed), giveWay, cancellation);
        return claims;
    }

    private SimulatedPayoff Prepare(Payoff payoff)
    {
        var stencil = SpotStencil.For(payoff, spread.Deviation(0, payoff.TypicalTime));
        var blocks = (int)Math.Ceiling(budget.BlocksEach * payoff.PathShare);
        return new(payoff, catalog.For(payoff.Horizon), stencil, budget with { BlocksEach = blocks });
    }

    /// <summary>Longer trades go on a grid doubled as often as they need, and leave the others' paths alone.</summary>
    private double GridEnd(Payoff payoff)
    {
        var end = firstGridEnd;
        while (end < payoff.Horizon)
            end *= 2;
        return end;
    }
}
