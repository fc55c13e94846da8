using System.Collections.Immutable;
using LsvStream.Domain.Clocks;

namespace LsvStream.Domain.Models;

/// <summary>
/// What a document must satisfy to mean a model. Every reader can then simulate or draw it without further checks.
/// </summary>
internal static class ModelRules
{
    /// <summary>The first thing wrong with the document, or null.</summary>
    public static string? Problem(ModelDocument model)
    {
        if (model.SchemaVersion is not (1 or 2))
            return $"its schemaVersion is {model.SchemaVersion}, and this release reads 1 and 2";
        if (!IsPositive(model.Spot))
            return "spot must be positive";
        if (model.Warnings.Any(warning => warning is not { Code: not null, Message: not null }))
            return "a warning needs a code and a message";
        return Problem("domestic", model.Domestic)
            ?? Problem("foreign", model.Foreign)
            ?? Problem(model.Variance, model.Correlation)
            ?? Problem(model.Leverage)
            ?? Problem(model.Fit)
            ?? Problem(model.Clock)
            ?? Problem(model.Provenance);
    }

    private static string? Problem(ModelProvenance? made) =>
        made is null ? null
        : made.Stages.Any(stage => stage?.Name is null) ? "a stage needs a name"
        : made.Quotes.Contains(null!) ? "provenance.quotes holds a null"
        : null;

    private static string? Problem(string side, RateModel? rate) =>
        Problem($"{side}.curve", rate?.Curve)
        ?? (rate!.Cir is { } cir && !AreNotNegative(cir.G0, cir.Kappa, cir.Theta, cir.Xi)
            ? $"{side}.cir must not have a negative parameter"
            : null);

    private static string? Problem(ModelClock? clock) => clock is null
        ? null
        : ClockRules.Problem(clock)
            ?? Problem("clock.domestic", clock.Domestic)
            ?? Problem("clock.foreign", clock.Foreign);

    private static string? Problem(string name, DiscountCurve? curve)
    {
        if (curve is not { Times.IsDefaultOrEmpty: false, Discounts.IsDefault: false }
            || curve.Times.Length != curve.Discounts.Length)
            return $"{name} needs as many discounts as times, and at least one";
        if (!Rises(curve.Times) || curve.Times[0] < 0 || curve.Times[^1] <= 0)
            return $"{name}.times must rise from zero or more";
        return curve.Discounts.All(IsPositive) ? null : $"{name}.discounts must be positive";
    }

    private static string? Problem(HestonParameters? variance, Correlations correlation) =>
        variance is null || !AreNotNegative(variance.V0, variance.Kappa, variance.Theta, variance.Xi)
            ? "variance must not have a negative v0, kappa, theta or xi"
        : variance.XiTerms is { } terms && !AreInOrder(terms)
            ? "variance.xiTerms needs times that rise from 0, and no negative xi"
        : !(Math.Abs(variance.Rho) < correlation.MaxSpotVariance) ? "its correlation matrix is not positive definite"
        : null;

    private static string? Problem(LeverageSurface? leverage)
    {
        if (leverage is not { Slices.IsDefaultOrEmpty: false })
            return "leverage needs at least one slice";
        for (var k = 0; k < leverage.Slices.Length; k++)
        {
            if (!IsWhole(leverage.Slices[k]))
                return $"leverage.slices[{k}] needs positive, rising spots and a finite value for each";
            if (k == 0 ? leverage.Slices[0].Time != 0 : !(leverage.Slices[k].Time > leverage.Slices[k - 1].Time))
                return "the times of leverage.slices must rise from 0";
        }
        return null;
    }

    private static string? Problem(ModelFit fit) =>
        !fit.Quotes.All(quote => quote is { Tenor: not null, Pillar: not null }
            && IsPositive(quote.Time) && IsPositive(quote.Strike) && IsPositive(quote.MarketVol))
            ? "each of fit.quotes needs a tenor, a pillar and a positive time, strike and marketVol"
        : fit.Caps.Any(cap => cap is not { Currency: not null, Tenor: not null, VolType: not null })
            ? "fit.caps holds an incomplete cap"
        : !fit.LocalVol.All(IsWhole) ? "fit.localVol holds an incomplete slice"
        : null;

    private static bool AreInOrder(ImmutableArray<XiTerm> terms) =>
        terms.All(term => term is not null && AreNotNegative(term.Xi))
        && terms[0].Time == 0
        && Rises([.. terms.Select(term => term.Time)]);

    private static bool IsWhole(LeverageSlice? slice) =>
        slice is { Spots.IsDefaultOrEmpty: false, Values.IsDefault: false } && slice.Spots.Length == slice.Values.Length
        && slice.Spots[0] > 0 && Rises(slice.Spots) && slice.Values.All(double.IsFinite);

    private static bool Rises(ImmutableArray<double> values)
    {
        for (var k = 1; k < values.Length; k++)
        {
            if (!(values[k] > values[k - 1]))
                return false;
        }
        return double.IsFinite(values[^1]);
    }

    private static bool IsPositive(double value) => value > 0 && double.IsFinite(value);

    private static bool AreNotNegative(params double[] values) =>
        values.All(value => value >= 0 && double.IsFinite(value));
}
