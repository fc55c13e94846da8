using LsvStream.Quant.Backward;
using LsvStream.Quant.Backward.Response;
using LsvStream.Quant.Backward.Valuing;
using LsvStream.Quant.Pricing.Marking;
using LsvStream.Quant.Pricing.Response;
using LsvStream.Quant.Pricing.Valuation;

namespace LsvStream.Quant.Pricing.Risk;

/// <summary>How a book's values differ between models near its own. It may be used from many threads.</summary>
/// <remarks>
/// Where only the vols have moved, a trade's difference is a sum over its response to the leverage and the variance.
/// Whatever that does not cover is valued again, on the grids and paths that it had.
/// </remarks>
internal sealed class BookResponse
{
    // The most imbalance that a sum may bear. At the worst, a claim's leaves 0.5% of its vega. A payoff's leaves 5%,
    // which is about the noise of valuing it again.
    private const double ClaimImbalance = 4e-4, PayoffImbalance = 4e-3;

    private readonly ValuedBook book;
    private readonly VarianceReach reach;
    private readonly Revaluation revaluation;
    private readonly ClaimResponses? claims;
    private readonly PayoffResponses payoffs;

    /// <summary>For each trade, the payoff whose response is known; null if there is none.</summary>
    private readonly SimulatedPayoff?[] swept;

    public BookResponse(ValuedBook book, PricingEffort effort)
    {
        this.book = book;
        reach = new(book.Model);
        revaluation = new(book, effort);
        List<SolvedSum> solved = [.. book.Units.Select(unit => unit?.Solved).OfType<SolvedSum>()];
        claims = solved.Count > 0 ? new(solved[0].Model, solved, effort.Work) : null;
        swept = Array.ConvertAll(book.Units, unit =>
            unit?.Chance.Source is { } valued && PayoffResponses.Covers(valued) ? valued : null);
        payoffs = new(book.Model, swept.OfType<SimulatedPayoff>(), effort);
    }

    /// <summary>How many simulated trades have a response. The others are valued again, with more noise.</summary>
    public int SweptPayoffs => swept.Count(payoff => payoff is not null);

    /// <summary>For a unit of each trade, its value on the upper model less that on the lower.</summary>
    public double?[] Difference(ModelPair models)
    {
        var agreeUntil = ModelDifference.AgreeUntil(models.Up, models.Down);
        var imbalance = reach.Imbalance(models);
        Route RouteOf(ValuedUnit? unit, int k) =>
            agreeUntil > 0 && unit is not null && !(unit.Position.LastTime > agreeUntil) ? Route.Unmoved
            : imbalance <= ClaimImbalance && unit?.Solved is { } sum && ClaimResponses.Covers(sum) ? Route.Claims
            : imbalance <= PayoffImbalance && swept[k] is not null ? Route.Payoff
            : Route.Revalued;
        Route[] routes = [.. book.Units.Select(RouteOf)];

        var up = revaluation.On(models.Up, k => routes[k] == Route.Revalued);
        var down = revaluation.On(models.Down, k => routes[k] == Route.Revalued);
        var upper = BackwardModel.Of(models.Up);
        var lower = BackwardModel.Of(models.Down);
        var ofPayoffs = routes.Contains(Route.Payoff) ? payoffs.Differences(models.Up, models.Down) : [];
        return [.. routes.Select((route, k) => route switch
        {
            Route.Unmoved => 0,
            Route.Claims => claims!.Difference(book.Units[k]!.Solved!, upper, lower),
            Route.Payoff => ofPayoffs[swept[k]!],
            _ => up[k] - down[k],
        })];
    }

    /// <summary>How a trade's difference is found.</summary>
    private enum Route
    {
        Unmoved,
        Claims,
        Payoff,
        Revalued,
    }
}
