using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Quant.Heston;

internal sealed record HestonFitResult(HestonParameters Parameters, ImmutableArray<ModelWarning> Warnings);

/// <summary>Fits the variance parameters of Heston–2CIR++ to at least one FX quote (the paper's appendix F).</summary>
internal static class HestonFit
{
    /// <summary>The search starts from the prior, so the result depends on nothing but these arguments.</summary>
    public static HestonFitResult Fit(
        ImmutableArray<Smile> smiles, ShortRate domestic, ShortRate foreign, double maxRho)
    {
        var problem = new HestonProblem(smiles, domestic, foreign, maxRho);
        var point = BoundedLeastSquares.Minimise(problem, start: null);
        var bounds = string.Join(" and ", problem.BindingBounds(point));
        var message = $"The variance was fitted with {bounds}; the leverage makes up the difference.";
        var parameters = HestonProblem.ToParameters(point);
        return new(parameters, bounds.Length == 0 ? [] : [new(WarningCode.HestonBound, message)]);
    }
}
