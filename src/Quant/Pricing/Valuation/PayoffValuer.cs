using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing.Valuation;

/// <summary>Values payoffs on one model, with paths that are the same whichever payoffs are asked for.</summary>
internal sealed class PayoffValuer(ModelDocument model, SpotSpread spread, PathBudget budget, int seed, Action? giveWay)
{
    /// <summary>Bounds memory, and the time between two checks for cancellation.</summary>
    private const int PayoffsASimulation = 1024;
    private const double LongestFirstHorizon = 64;

    private readonly ControlCatalog catalog = new(model);

    // A little past the last expiry, so that a trade a few days longer still shares the simulation.
    private readonly double firstHorizon = Math.Min(LongestFirstHorizon, 1.05 * (model.Fit.Quotes.IsEmpty
        ? Math.Max(1, model.Leverage.Slices[^1].Time)
        : model.Fit.Quotes.Max(quote => quote.Time)) + 0.01);

    public Dictionary<Payoff, Result<UnitValue>> Value(IEnumerable<Payoff> payoffs, CancellationToken cancellation)
    {
        var values = new Dictionary<Payoff, Result<UnitValue>>();
        foreach (var group in payoffs.GroupBy(Horizon))
        {
            foreach (var chunk in group.Chunk(PayoffsASimulation))
            {
                var claims = Array.ConvertAll(chunk, Prepare);
                Simulate(claims, group.Key, cancellation);
                foreach (var claim in claims)
                    values[claim.Payoff] = claim.Finish(model.Spot);
            }
        }
        return values;
    }

    /// <summary>A strip costs a date's work for each fixing, and is much less noisy than a barrier, so it takes fewer paths.</summary>
    private SimulatedPayoff Prepare(Payoff payoff) => new(
        payoff, catalog.For(payoff.LastDay), new(payoff, spread.Deviation(payoff.TypicalDay)),
        payoff.Observables[0].Day == payoff.LastDay ? budget : budget with { BlocksEach = (budget.BlocksEach + 3) / 4 });

    private void Simulate(SimulatedPayoff[] claims, double horizon, CancellationToken cancellation)
    {
        var observed = claims.SelectMany(claim => claim.Payoffs).SelectMany(payoff => payoff.Observables);
        var plan = new ScenarioPlan(model, spread, MarkingGrid.For(model, budget.Paths).Times(model, horizon), observed);
        var needed = budget with { BlocksEach = claims.Max(claim => claim.Blocks) };
        needed.Run(() => new ValuationWorker(plan, claims, seed), giveWay, cancellation);
    }

    /// <summary>Longer trades go on a horizon doubled as often as they need, and leave the others' paths alone.</summary>
    private double Horizon(Payoff payoff)
    {
        var horizon = firstHorizon;
        while (horizon < payoff.LastDay / Observable.DaysAYear)
            horizon *= 2;
        return horizon;
    }
}
