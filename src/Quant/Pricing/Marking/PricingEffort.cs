using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Pricing.Scenarios;
using LsvStream.Quant.Pricing.Valuation;
using LsvStream.Quant.Products.Payoffs;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Marking;

/// <summary>How many paths a valuation may use, and how it shares the processor.</summary>
internal sealed record PricingEffort(int Paths, int Seed, Action? GiveWay, CancellationToken Cancellation)
{
    /// <summary>A Black–Scholes value only stands beside a mark, and has one factor, so it takes fewer paths.</summary>
    private const int PathsForEachCompared = 16;

    public SharedWork Work => new(GiveWay, Cancellation);

    public PricingEffort ForComparisons =>
        this with { Paths = Math.Max(PricingSettings.MinPaths, Paths / PathsForEachCompared) };

    public Dictionary<Payoff, Result<UnitValue>> Simulate(ModelDocument model, IEnumerable<Payoff> payoffs) =>
        new PayoffValuer(model, new SpotSpread(model), PathBudget.Of(Paths), Seed, GiveWay).Value(payoffs, Cancellation);

    /// <summary>Values without Greeks; null where the paths failed.</summary>
    public Dictionary<Payoff, double?> Means(ModelDocument model, IReadOnlyCollection<Payoff> payoffs) =>
        payoffs.Count == 0
            ? []
            : Simulate(model, payoffs).ToDictionary(
                each => each.Key, each => each.Value.IsSuccess ? each.Value.Value.Value.Mean : (double?)null);
}
