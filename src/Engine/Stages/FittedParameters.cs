using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Quant.Heston;
using LsvStream.Quant.Markets;
using LsvStream.Quant.Simulation;

namespace LsvStream.Engine.Stages;

/// <summary>All of a model but its curves and leverage.</summary>
/// <param name="Domestic">The domestic short rate.</param>
/// <param name="Foreign">The foreign short rate.</param>
/// <param name="Variance">The fit of the variance; null where it is pinned.</param>
/// <param name="XiShare">The share of the fitted vol of variance that is used, before mixing.</param>
/// <param name="Dynamics">The SDE's parameters, after mixing.</param>
/// <param name="Warnings">What the fits have to say.</param>
internal sealed record FittedParameters(
    FittedRate Domestic, FittedRate Foreign, FittedVariance? Variance, double XiShare, Dynamics Dynamics,
    ImmutableArray<ModelWarning> Warnings)
{
    /// <summary>Whether there is a vol of variance that is ours to lower.</summary>
    public bool CanCutXi => Variance is not null && Dynamics.Variance.MaxXi > 0;
}

/// <summary>A fit of the variance, with the smiles that it was made to.</summary>
internal sealed record FittedVariance(ImmutableArray<Smile> Smiles, HestonFitResult Fit);
