using System.Collections.Immutable;
using LsvStream.Quant.Claims;

namespace LsvStream.Quant.Backward.Valuing;

/// <summary>A sum of claims with its value and Greeks, in the currency that the sum is valued in.</summary>
internal sealed record SolvedSum(BackwardModel Model, ClaimSum Sum, ImmutableArray<SolvedTerm> Terms)
{
    public double Value => DomesticValue / Unit;

    /// <summary>How far the value may be from the model's exact one.</summary>
    public double Error => Terms.Sum(term => Math.Abs(term.Multiple) * (term.Estimate?.Error ?? 0)) / Unit;

    /// <summary>The derivative in spot, with the curves and the smile by delta held fixed.</summary>
    public double Delta => LogSlope / Model.Spot;

    public double Gamma => (LogCurvature - LogSlope) / (Model.Spot * Model.Spot);

    private double Unit => Sum.IsValuedInForeign ? Model.Spot : 1;

    public double DomesticValue =>
        Terms.Sum(term => term.Weight * term.Reduced.CertainValue() + term.Multiple * (term.Estimate?.Value ?? 0));

    /// <summary>The derivative of the domestic value in ln S₀.</summary>
    public double DomesticSlope => Terms.Sum(term => term.CertainSlope + term.Multiple * (term.Estimate?.Slope ?? 0));

    private double DomesticCurvature =>
        Terms.Sum(term => term.CertainSlope + term.Multiple * (term.Estimate?.Curvature ?? 0));

    // Derivatives in ln S₀. A foreign value is the domestic one times e^(−ln S₀).
    private double LogSlope => (DomesticSlope - (Sum.IsValuedInForeign ? DomesticValue : 0)) / Unit;

    private double LogCurvature =>
        (DomesticCurvature + (Sum.IsValuedInForeign ? DomesticValue - 2 * DomesticSlope : 0)) / Unit;
}

/// <summary>One claim of a sum, and the solves of what is uncertain in it.</summary>
internal sealed record SolvedTerm(double Weight, ReducedClaim Reduced, ClaimEstimate? Estimate)
{
    /// <summary>How many of the solved claim the sum holds.</summary>
    public double Multiple => Weight * Reduced.Multiple;

    /// <summary>Every derivative of the certain payment in ln S₀: the value of its foreign part.</summary>
    public double CertainSlope =>
        Weight * Reduced.Settlement.Discount * Reduced.Certain.Foreign * Reduced.Settlement.Forward;
}
