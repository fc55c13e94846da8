using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Heston;

internal sealed record HestonFitResult(HestonParameters Parameters, double RmsBp, ImmutableArray<ModelWarning> Warnings);

/// <summary>Fits the variance parameters of Heston–2CIR++ to at least one FX quote (the paper's appendix F).</summary>
internal static class HestonFit
{
    /// <summary>A <paramref name="start"/> only shortens the search: it is not a prior, so refits do not drift.</summary>
    public static HestonFitResult Fit(
        ImmutableArray<Smile> smiles, CirParameters? domestic, CirParameters? foreign, double maxRho, HestonParameters? start)
    {
        var problem = new HestonProblem(smiles, domestic, foreign, maxRho);
        var point = BoundedLeastSquares.Minimise(problem, start is null ? null : HestonProblem.ToPoint(start));
        var parameters = HestonProblem.ToParameters(point);
        var bounds = string.Join(" and ", problem.BindingBounds(point));
        return new(parameters, problem.RmsBp(parameters), bounds.Length == 0
            ? []
            : [new(WarningCode.HestonBound, $"The variance was fitted with {bounds}; the leverage makes up the difference.")]);
    }

    /// <summary>The root mean square of Heston–2CIR++ less market vol, in basis points.</summary>
    public static double RmsBp(
        ImmutableArray<Smile> smiles, CirParameters? domestic, CirParameters? foreign, HestonParameters parameters) =>
        new HestonProblem(smiles, domestic, foreign, 1).RmsBp(parameters);
}
