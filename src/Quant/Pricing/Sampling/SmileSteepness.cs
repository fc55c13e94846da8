using LsvStream.Domain.Models;

namespace LsvStream.Quant.Pricing.Sampling;

/// <summary>Steeper smiles need shorter steps. A change of class changes the paths, so the major pairs are well inside the first.</summary>
internal enum Steepness
{
    Mild,
    Steep,
    Extreme,
}

internal static class SmileSteepness
{
    /// <summary>By the change in ln σ for one deviation of moneyness, from a smile's lowest vol to its highest, on average.</summary>
    public static Steepness Of(ModelDocument model) => model.Fit.Quotes.GroupBy(quote => quote.Time).Select(smile =>
    {
        var (low, high) = (smile.MinBy(quote => quote.MarketVol)!, smile.MaxBy(quote => quote.MarketVol)!);
        var deviations = Math.Abs(Math.Log(high.Strike / low.Strike)) / Math.Sqrt(low.MarketVol * high.MarketVol * smile.Key);
        return deviations > 0 ? Math.Log(high.MarketVol / low.MarketVol) / deviations : 0;
    }).DefaultIfEmpty(0.2).Average() switch
    {
        < 0.17 => Steepness.Mild,
        < 0.22 => Steepness.Steep,
        _ => Steepness.Extreme,
    };
}
