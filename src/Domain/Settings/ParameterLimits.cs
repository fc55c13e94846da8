using System.ComponentModel.DataAnnotations;
using LsvStream.Domain.Models;

namespace LsvStream.Domain.Settings;

/// <summary>The values that the model's parameters may be pinned to.</summary>
internal static class ParameterLimits
{
    // Far beyond any market's fit, so that they catch only a slip of scale. Variances and speeds are per year.
    private const double MaxVariance = 1;
    private const double MaxReversionSpeed = 50;
    private const double MaxVolOfVariance = 5;
    private const double MaxRateFactor = 5;
    private const double MaxRateVol = 2;

    public static IEnumerable<ValidationResult> Check(PairSettings pair)
    {
        List<ValidationResult?> problems = [Within("mixing", pair.Mixing?.Flat ?? 1, 0, 1)];
        foreach (var (tenor, share) in pair.Mixing?.ByTenor ?? [])
            problems.Add(Within($"mixing.{tenor}", share, 0, 1));
        if (pair.Variance is { } variance)
        {
            problems.Add(Positive("variance.v0", variance.V0, MaxVariance));
            problems.Add(Positive("variance.kappa", variance.Kappa, MaxReversionSpeed, isDecimal: false));
            problems.Add(Positive("variance.theta", variance.Theta, MaxVariance));
            problems.Add(Within("variance.xi", variance.Xi, 0, MaxVolOfVariance));
            problems.Add(Within("variance.rho", variance.Rho, -1, 1));
            if (variance.XiTerms is not null)
                problems.Add(new("cannot be pinned: give one xi, and vary it with mixing.", ["variance.xiTerms"]));
        }
        var correlation = pair.Correlation ?? Correlations.None;
        problems.Add(Within("correlation.spotDomestic", correlation.SpotDomestic, -1, 1));
        problems.Add(Within("correlation.spotForeign", correlation.SpotForeign, -1, 1));
        problems.Add(Within("correlation.domesticForeign", correlation.DomesticForeign, -1, 1));
        if (problems.TrueForAll(problem => problem is null))
            problems.Add(PositiveDefinite(correlation, pair.Variance?.Rho));
        return problems.OfType<ValidationResult>();
    }

    public static IEnumerable<ValidationResult> Check(CirParameters? cir) => cir is null ? [] : new[]
    {
        Within("cir.g0", cir.G0, 0, MaxRateFactor),
        Positive("cir.kappa", cir.Kappa, MaxReversionSpeed, isDecimal: false),
        Positive("cir.theta", cir.Theta, MaxRateFactor),
        Positive("cir.xi", cir.Xi, MaxRateVol),
    }.OfType<ValidationResult>();

    private static ValidationResult? PositiveDefinite(Correlations correlation, double? rho)
    {
        var limit = correlation.MaxSpotVariance;
        if (limit <= 0)
            return new("is not positive definite: no three factors can have these correlations.", ["correlation"]);
        return Math.Abs(rho ?? 0) < limit ? null : new(
            $"is {rho}, so the correlation matrix is not positive definite: its size must be under {limit:0.####}.",
            ["variance.rho"]);
    }

    private static ValidationResult? Within(string name, double value, double low, double high) =>
        value >= low && value <= high
            ? null
            : new($"is {value}, but must be from {low} to {high}.{PercentHint(value, low, high)}", [name]);

    private static ValidationResult? Positive(string name, double value, double high, bool isDecimal = true)
    {
        if (value > 0 && value <= high)
            return null;
        var hint = isDecimal ? PercentHint(value, 0, high) : "";
        return new($"is {value}, but must be above 0 and at most {high}.{hint}", [name]);
    }

    private static string PercentHint(double value, double low, double high) =>
        Math.Abs(value) > 1 && value / 100 >= low && value / 100 <= high
            ? $" It is a decimal, not a percent: for {value}% write {value / 100:G10}."
            : "";
}
