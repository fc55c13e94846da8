using LsvStream.Domain.Models;
using LsvStream.Quant.ShortRates;

namespace LsvStream.Quant.Simulation;

/// <summary>The model's SDE apart from the leverage. In y = ln(S/F(t)) it is free of spot and the curves.</summary>
/// <param name="Variance">The variance process.</param>
/// <param name="Domestic">The domestic factor; null for a deterministic rate.</param>
/// <param name="Foreign">The foreign factor; null for a deterministic rate.</param>
/// <param name="Correlation">The correlations of spot and the rates.</param>
internal sealed record Dynamics(
    HestonParameters Variance, CirParameters? Domestic, CirParameters? Foreign, Correlations Correlation)
{
    public ShortRate DomesticRate => new(Domestic);

    public ShortRate ForeignRate => new(Foreign);

    public bool HasRates => DomesticRate.IsRandom || ForeignRate.IsRandom;

    /// <summary>The greater of the two rates' <see cref="ShortRate.Skew"/>.</summary>
    public double RateSkew => Math.Max(DomesticRate.Skew, ForeignRate.Skew);

    /// <summary>The same variance with deterministic rates.</summary>
    public Dynamics TwoFactor() => new(Variance, null, null, Correlations.None);

    public static Dynamics Of(ModelDocument model) =>
        new(model.Variance, model.Domestic.Cir, model.Foreign.Cir, model.Correlation);
}
