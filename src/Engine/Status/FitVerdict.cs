using System.Collections.Immutable;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Engine.Planning;
using LsvStream.Engine.Recalibration;
using LsvStream.Quant.Markets;

namespace LsvStream.Engine.Status;

/// <summary>Says why a model cannot promise its tolerance. A model with nothing to say here is <c>ok</c>.</summary>
internal static class FitVerdict
{
    private const int MostNamed = 12;

    public static ImmutableArray<ModelWarning> Faults(ImmutableArray<FitEstimate> estimates, TwoFactorSolution solved, CalibrationPolicy policy)
    {
        var faults = estimates.Where(estimate => !(estimate.Bound <= policy.Tolerance))
            .GroupBy(estimate => Cause(estimate, policy))
            .Select(group => new ModelWarning(group.Key.Code, $"{group.Key.Text}: {Name([.. group])}."));
        var unstable = Array.FindIndex(solved.Spans, span => !(Math.Abs(span.MarginalGap) <= CalibrationPolicy.MarginalGap));
        return unstable < 0 ? [.. faults] :
        [
            .. faults,
            new(WarningCode.UnstableDensity,
                $"At {estimates.First(estimate => estimate.Expiry == unstable).Quote.Tenor} the two-factor density's "
                + $"at-the-money vol is {100 * solved.Spans[unstable].MarginalGap:0.0}% from Dupire's, even on the finest grids."),
        ];
    }

    private static (string Code, string Text) Cause(FitEstimate estimate, CalibrationPolicy policy)
    {
        double local = Math.Abs(estimate.LocalVolError), grid = Math.Abs(estimate.GridError), floor = Math.Abs(estimate.FloorError);
        var largest = Math.Max(local, Math.Max(grid, floor));
        if (estimate.StepDoubt > Math.Max(largest, 0.6 * estimate.Bound))
            return (WarningCode.SteepLeverage, "These smiles need a leverage too steep to simulate accurately");
        if (estimate.Error <= policy.Tolerance && largest < 0.5 * policy.Tolerance)
            return (WarningCode.FitUncertain, $"The checks are too noisy to promise {1e4 * policy.Tolerance:0.#} bp");
        if (largest < 0.4 * estimate.Error)
            return (WarningCode.SimulationMiss, "A simulation of the model misses the market");
        return largest == local ? (WarningCode.SmileUnreachable, "No smooth local vol reaches these quotes, which are close to arbitrage")
            : largest == floor ? (WarningCode.RatesExceedSmile, "The rates alone give more variance than the smile allows")
            : (WarningCode.GridError, "The finest grids and steps still miss the market");
    }

    private static string Name(FitEstimate[] estimates)
    {
        var worst = estimates.OrderByDescending(estimate => estimate.Bound).Take(MostNamed).Select(estimate => estimate.Quote);
        var named = string.Join(", ", worst.Select(quote =>
            $"{quote.Tenor} {quote.Pillar} by {BasisPoints.Signed(quote.ModelVol - quote.MarketVol)} ± {quote.UncertaintyBp:0.0} bp"));
        return estimates.Length > MostNamed ? $"{named}, and {estimates.Length - MostNamed} more" : named;
    }
}
