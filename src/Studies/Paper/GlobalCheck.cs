using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Heston;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Studies.Paper;

/// <summary>
/// One fit beside a global search of the same objective. A cost is its root: about the relative error of a vol.
/// </summary>
/// <param name="Name">Which parameters.</param>
/// <param name="IsPinned">Whether settings gave them, so that no fit is on trial.</param>
/// <param name="Published">The cost of the model's own parameters, which a warm start may have kept.</param>
/// <param name="Local">The cost of a fresh local fit.</param>
/// <param name="Global">The cost of the best parameters that differential evolution found.</param>
/// <param name="Best">Those parameters, as text.</param>
internal sealed record GlobalFit(string Name, bool IsPinned, double Published, double Local, double Global, string Best)
{
    /// <summary>Two fits count as one within a percent, and a tenth of a basis point on a 100% vol.</summary>
    private const double RelativeMargin = 1.01, AbsoluteMargin = 1e-5;

    /// <summary>Whether the local fit stopped in a worse minimum than the search found.</summary>
    public bool IsBeaten => !IsPinned && Local > RelativeMargin * Global + AbsoluteMargin;
}

/// <summary>
/// Checks the CIR++ and Heston fits of a model by differential evolution (the paper's appendices D and F).
/// </summary>
internal static class GlobalCheck
{
    public static Result<GlobalFit[]> Run(
        ModelDocument model, int seed, IProgress<double>? progress, CancellationToken cancellation)
    {
        if (model.Provenance is not { Settings: { } settings, Quotes.IsEmpty: false } made)
        {
            return Failure.BadInput(
                "The model does not record its quotes and settings, so its fits cannot be searched again.");
        }
        if (RecordedInputs.Check(model.Pair, made.Quotes, settings) is { } invalid)
            return invalid;
        var resolved = new MarketResolver(model.Pair, settings).Resolve(made.Quotes);
        if (!resolved.IsSuccess)
            return resolved.Failure;

        var market = resolved.Value;
        List<Func<GlobalFit>> checks = [];
        void CheckRate(CapMarket? caps, CirParameters? published, bool isPinned)
        {
            if (caps is not null && published is not null)
                checks.Add(() => ShortRate(caps, published, isPinned, seed, cancellation));
        }

        CheckRate(market.Domestic.Caps, model.Domestic.Cir, isPinned: settings.Domestic.Cir is not null);
        CheckRate(market.Foreign.Caps, model.Foreign.Cir, isPinned: settings.Foreign.Cir is not null);

        var near = market with { Smiles = new CalibrationTask(market, settings).NearSmiles };

        // A mixing of zero leaves no trace of the fitted ξ, and local vol has no fit.
        if (model.Variance.Xi > 0 && (settings.Pair.Mixing?.First ?? 1) is > 0 and var mixing)
            checks.Add(() => Variance(near, model, mixing, settings.Pair.Variance is not null, seed, cancellation));
        return checks.Select((check, k) =>
        {
            progress?.Report((double)k / checks.Count);
            return check();
        }).ToArray();
    }

    private static GlobalFit ShortRate(
        CapMarket caps, CirParameters published, bool isPinned, int seed, CancellationToken cancellation)
    {
        // The search runs on the surrogate, made exact at the local fit. Every cost that is reported is exact.
        var problem = new CirProblem(ResolvedCap.All(caps));
        var local = CirFit.Fit(caps).Parameters;
        double Cost(CirParameters cir)
        {
            problem.Surrogate.MakeExactAt(cir);
            return Math.Sqrt(problem.Cost(CirProblem.ToPoint(cir)));
        }
        double publishedCost = Cost(published);
        double localCost = Cost(local);
        var best = CirProblem.ToParameters(DifferentialEvolution.Minimise(problem, seed, cancellation));
        return new($"{caps.Currency} short rate", isPinned, publishedCost, localCost, Cost(best),
            $"g0 {best.G0:G4}, kappa {best.Kappa:G4}, theta {best.Theta:G4}, xi {best.Xi:G4}");
    }

    private static GlobalFit Variance(
        ResolvedMarket market, ModelDocument model, double mixing, bool isPinned, int seed,
            CancellationToken cancellation)
    {
        var problem =
            new HestonProblem(market.Smiles, model.Domestic.Cir, model.Foreign.Cir, model.Correlation.MaxSpotVariance);
        double Cost(double[] point) => Math.Sqrt(problem.Cost(point));
        var point = DifferentialEvolution.Minimise(problem, seed, cancellation);
        var best = HestonProblem.ToParameters(point);
        var unmixed = model.Variance with { Xi = model.Variance.Xi / mixing };
        return new("variance", isPinned, Cost(HestonProblem.ToPoint(unmixed)),
            Cost(BoundedLeastSquares.Minimise(problem, null)), Cost(point),
            $"v0 {best.V0:G4}, kappa {best.Kappa:G4}, theta {best.Theta:G4}, xi {best.Xi:G4}, rho {best.Rho:G4}");
    }
}
