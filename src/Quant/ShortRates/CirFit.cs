using System.Collections.Immutable;
using System.Text.Json;
using LsvStream.Domain.Models;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.ShortRates;

internal sealed record CirFitResult(
    CirParameters Parameters, ImmutableArray<FittedCap> Caps, ImmutableArray<ModelWarning> Warnings);

/// <summary>Fits one currency's CIR++ factor to its cap vols (the paper's appendix D).</summary>
internal static class CirFit
{
    /// <summary>A cap missed by more than this share of its vol is named in a warning.</summary>
    private const double PoorFit = 0.1;

    /// <summary>The search starts from the prior, so the result depends on nothing but the market.</summary>
    public static CirFitResult Fit(CapMarket market)
    {
        var caps = ResolvedCap.All(market);
        var problem = new CirProblem(caps);
        var rough = BoundedLeastSquares.Minimise(problem, start: null);
        problem.Surrogate.MakeExactAt(CirProblem.ToParameters(rough));
        var point = BoundedLeastSquares.Minimise(problem, rough);
        var result = Evaluate(market, caps, CirProblem.ToParameters(point));
        var bounds = string.Join(" and ", problem.BindingBounds(point));
        if (bounds.Length == 0)
            return result;
        var message = $"The {market.Currency} short rate was fitted with {bounds}.";
        return result with { Warnings = result.Warnings.Add(new(WarningCode.CirBound, message)) };
    }

    /// <summary>How given parameters price the caps, by the closed form.</summary>
    public static CirFitResult Evaluate(CapMarket market, CirParameters cir) =>
        Evaluate(market, ResolvedCap.All(market), cir);

    private static CirFitResult Evaluate(CapMarket market, ImmutableArray<ResolvedCap> caps, CirParameters cir)
    {
        FittedCap Fitted(ResolvedCap cap) => new(
            Currency: market.Currency.ToString(),
            Tenor: cap.Quote.Tenor.ToString(),
            Time: cap.Quote.Caplets[^1].End,
            Strike: cap.Quote.Strike,
            VolType: JsonNamingPolicy.CamelCase.ConvertName(cap.Quote.VolType.ToString()),
            MarketVol: cap.Quote.Vol,
            ModelVol: cap.ModelVol(cir));
        ModelWarning Dropped(ResolvedCap cap) => new(
            WarningCode.CapDropped,
            $"The {market.Currency} {cap.Quote.Tenor} cap was left out: none of its caplets depends on its vol.");

        ImmutableArray<FittedCap> fitted = [.. caps.Where(cap => cap.Caplets.Length > 0).Select(Fitted)];
        var dropped = caps.Where(cap => cap.Caplets.Length == 0).Select(Dropped);
        return new(cir, fitted, [.. dropped, .. PoorFitWarning(fitted)]);
    }

    private static IEnumerable<ModelWarning> PoorFitWarning(ImmutableArray<FittedCap> fitted)
    {
        if (fitted.MaxBy(Miss) is not { } worst || !(Miss(worst) > PoorFit))
            yield break;
        var missed = fitted.Count(cap => Miss(cap) > PoorFit);
        yield return new(
            WarningCode.CapFit,
            $"The {worst.Currency} short rate misses {missed} of {fitted.Length} cap vols by over {100 * PoorFit:0}% "
            + $"of the quote. The worst is {worst.Tenor}: {worst.ModelVol:G4} against {worst.MarketVol:G4}.");
    }

    private static double Miss(FittedCap cap) => Math.Abs(cap.ModelVol / cap.MarketVol - 1);
}
