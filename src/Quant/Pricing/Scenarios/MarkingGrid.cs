using LsvStream.Domain.Models;
using LsvStream.Domain.Settings;
using LsvStream.Quant.Pricing.Sampling;

namespace LsvStream.Quant.Pricing.Scenarios;

/// <summary>Chooses steps short enough that their bias in a barrier's value stays about the size of its standard error.</summary>
internal static class MarkingGrid
{
    private const int Finest = 8;

    /// <summary>A change of grid changes the paths, so there are few, and the major pairs are well inside the coarsest.</summary>
    public static TimeGrid For(ModelDocument model, int paths)
    {
        var forSmile = Steepness(model) switch { < 0.17 => 1, < 0.22 => 3, _ => Finest };
        var forPaths = (int)Math.Ceiling(Math.Sqrt((double)paths / PricingSettings.DefaultPaths));
        var refinement = Math.Clamp(forPaths, forSmile, Finest);
        return new(MaxStep: 1.0 / (12 * refinement), StepsPerAge: 6 * refinement);
    }

    /// <summary>The change in ln σ for one deviation of moneyness, from a smile's lowest vol to its highest, on average.</summary>
    private static double Steepness(ModelDocument model) => model.Fit.Quotes.GroupBy(quote => quote.Time).Select(smile =>
    {
        var (low, high) = (smile.MinBy(quote => quote.MarketVol)!, smile.MaxBy(quote => quote.MarketVol)!);
        var deviations = Math.Abs(Math.Log(high.Strike / low.Strike)) / Math.Sqrt(low.MarketVol * high.MarketVol * smile.Key);
        return deviations > 0 ? Math.Log(high.MarketVol / low.MarketVol) / deviations : 0;
    }).DefaultIfEmpty(0.2).Average();
}
