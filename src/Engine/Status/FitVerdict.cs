using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Status;

/// <summary>Says why a model cannot promise its tolerance. A model with nothing to say here is <c>ok</c>.</summary>
internal sealed class FitVerdict(Calibration calibration)
{
    private const int MostNamed = 12;

    /// <summary>Steepness is named when it is over this share of a quote's bound.</summary>
    private const double SteepShare = 0.6;

    /// <summary>Noise is named when no measured error reaches this share of the tolerance.</summary>
    private const double SmallShare = 0.5;

    /// <summary>The simulation is named when no measured error explains this share of the miss.</summary>
    private const double ExplainedShare = 0.4;

    private readonly Assessment assessment = calibration.Assessment;
    private readonly ImmutableArray<Smile> smiles = calibration.Task.Market.Smiles;
    private readonly double tolerance = calibration.Task.Policy.Tolerance;

    /// <summary>The last expiry up to which the promise holds; null when the first breaks it.</summary>
    public DateOnly? OkThrough => assessment.OkExpiries > 0 ? smiles[assessment.OkExpiries - 1].Expiry : null;

    public IEnumerable<ModelWarning> Faults() => Misses().Concat(Instability());

    private IEnumerable<ModelWarning> Misses() => assessment.Estimates
        .SelectMany(estimates => estimates)
        .Where(estimate => !assessment.IsWithin(estimate))
        .GroupBy(CauseOf)
        .Select(group => new ModelWarning(group.Key.Code, $"{group.Key.Text}: {Name([.. group])}."));

    private IEnumerable<ModelWarning> Instability() => Enumerable.Range(0, smiles.Length)
        .Where(expiry => !assessment.IsStable(expiry))
        .Take(1)
        .Select(expiry => new ModelWarning(
            WarningCode.UnstableDensity,
            $"At {smiles[expiry].Tenor} the two-factor density's at-the-money vol is "
            + $"{100 * calibration.Solved.Spans[expiry].MarginalGap:0.0}% from Dupire's, even on the finest grids."));

    private Cause CauseOf(FitEstimate estimate)
    {
        var local = Math.Abs(estimate.LocalVolError);
        var floor = Math.Abs(estimate.FloorError);
        var largest = Math.Max(local, Math.Max(Math.Abs(estimate.GridError), floor));
        if (estimate.StepUncertainty > Math.Max(largest, SteepShare * estimate.Uncertainty))
            return new(WarningCode.SteepLeverage, "These smiles need a leverage too steep to simulate accurately");
        if (estimate.Error <= tolerance && largest < SmallShare * tolerance)
        {
            var toleranceBp = tolerance / CalibrationPolicy.BasisPoint;
            return new(WarningCode.FitUncertain, $"The checks are too noisy to promise {toleranceBp:0.#} bp");
        }
        if (largest < ExplainedShare * estimate.Error)
            return new(WarningCode.SimulationMiss, "A simulation of the model misses the market");
        if (largest == local)
        {
            return new(
                WarningCode.SmileUnreachable, "No smooth local vol reaches these quotes, which are close to arbitrage");
        }
        return largest == floor
            ? new(WarningCode.RatesExceedSmile, "The rates alone give more variance than the smile allows")
            : new(WarningCode.GridError, "The finest grids and steps still miss the market");
    }

    private string Name(FitEstimate[] estimates)
    {
        var named = string.Join(", ", estimates.OrderByDescending(each => each.Bound).Take(MostNamed).Select(Name));
        return estimates.Length > MostNamed ? $"{named}, and {estimates.Length - MostNamed} more" : named;
    }

    private string Name(FitEstimate estimate)
    {
        var smile = smiles[estimate.Expiry];
        var pillar = smile.Points[estimate.Point - calibration.Task.Targets[estimate.Expiry].FirstQuoted].Pillar;
        var uncertaintyBp = estimate.Uncertainty / CalibrationPolicy.BasisPoint;
        return $"{smile.Tenor} {pillar} by {BasisPoints.Signed(estimate.SignedError)} ± {uncertaintyBp:0.0} bp";
    }

    private readonly record struct Cause(string Code, string Text);
}
