using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Quant.Pricing.Sampling;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Repricing;

/// <summary>Measures a model's true fit, by simulating the document and pricing its own quotes.</summary>
/// <remarks>
/// Each path is stepped on a grid and on that grid halved, and the two payoffs are extrapolated to a step of zero. The
/// controls are trading gains and the two bonds, whose means are known whatever the fit: no quoted price is assumed.
/// </remarks>
internal static class VanillaRepricer
{
    public const int DefaultPaths = 262_144;

    // The coarse grid for a mild smile. Early steps are at most the time elapsed over the second.
    private const int StepsAYear = 24, StepsPerAge = 16;

    /// <summary>One result for each of the model's <c>fit.quotes</c>, in their order.</summary>
    public static ImmutableArray<RepricedQuote> Reprice(
        ModelDocument model, int paths = DefaultPaths, int seed = 1, IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        if (model.Fit.Quotes.IsEmpty)
            return [];
        var budget = PathBudget.Of(paths);
        var refinement = SmileSteepness.Of(model) switch { Steepness.Mild => 1, Steepness.Steep => 2, _ => 4 };
        var grid = new TimeGrid(MaxStep: 1.0 / (StepsAYear * refinement), StepsPerAge: StepsPerAge * refinement);
        var times = grid.Times(
            model, model.Fit.Quotes.Max(quote => quote.Time), model.Leverage.Slices.Select(slice => slice.Time));
        double[] halved = [0, .. times.Skip(1).SelectMany((time, k) => new[] { 0.5 * (times[k] + time), time })];
        LeverageTable[] slices =
            [.. model.Leverage.Slices.Select(slice =>
                LeverageTable.Of(slice, model.Leverage.Interpolation, model.Spot))];
        var coarse = Steps(model, slices, times);
        var fine = Steps(model, slices, halved);
        var bridge = TimeGrid.Bridge(halved);
        RepricedExpiry[] expiries =
        [
            .. model.Fit.Quotes.GroupBy(quote => TimeGrid.IndexOf(times, quote.Time))
                .Select(quotes => new RepricedExpiry(model, [.. quotes], quotes.Key, budget)),
        ];

        var done = 0;
        void Report() =>
            progress?.Report(Interlocked.Increment(ref done) / (double)(budget.Replicates * budget.BlocksEach));
        budget.Run(() =>
            new RepricingWorker(coarse, fine, bridge, expiries, seed, Report), giveWay: null, cancellation);

        var results = expiries.SelectMany(expiry => expiry.Results()).ToLookup(result => result.Quote);
        return [.. model.Fit.Quotes.Select(quote => results[quote].First())];
    }

    /// <summary>
    /// A slice is fixed in spot while the forward drifts, so each step reads it as at its own middle.
    /// </summary>
    private static ModelSteps Steps(ModelDocument model, LeverageTable[] slices, double[] times)
    {
        double[] starts = [.. model.Leverage.Slices.Select(slice => slice.Time)];
        var middles = times.Skip(1).Select((end, k) => 0.5 * (times[k] + end));
        return new(model, times, middles.Select(time =>
            slices[TimeGrid.SpanOf(starts, time)].AfterForwardMove(Math.Log(model.Forward(time) / model.Spot))));
    }
}

/// <summary>A quote's Black vol under simulation.</summary>
/// <param name="Quote">The quote.</param>
/// <param name="SimulatedVol">The vol implied by the simulated price; 0 when no path reached the strike.</param>
/// <param name="StandardErrorBp">Its standard error, in basis points.</param>
internal sealed record RepricedQuote(FittedQuote Quote, double SimulatedVol, double StandardErrorBp)
{
    public const double BasisPoint = 1e-4;

    /// <summary>Simulated less market vol, in basis points.</summary>
    public double ErrorBp => (SimulatedVol - Quote.MarketVol) / BasisPoint;
}
