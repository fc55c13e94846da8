using LsvStream.Domain.Models;

namespace LsvStream.Quant.Pricing.Sampling;

/// <summary>Steeper smiles need shorter steps.</summary>
internal enum Steepness
{
    Mild,
    Steep,
    Extreme,
}

/// <summary>Classes a model by the change in ln σ for one deviation of moneyness, on average over its smiles.</summary>
internal static class SmileSteepness
{
    /// <summary>A change of class changes the paths, so the major pairs are well under this.</summary>
    private const double SteepFrom = 0.17;

    /// <summary>Managed and emerging currencies are over this.</summary>
    private const double ExtremeFrom = 0.22;

    public static Steepness Of(ModelDocument model)
    {
        if (model.Fit.Quotes.IsEmpty)
            return Steepness.Steep;
        return model.Fit.Quotes.GroupBy(quote => quote.Time).Average(Slope) switch
        {
            < SteepFrom => Steepness.Mild,
            < ExtremeFrom => Steepness.Steep,
            _ => Steepness.Extreme,
        };
    }

    /// <summary>From a smile's lowest vol to its highest.</summary>
    private static double Slope(IGrouping<double, FittedQuote> smile)
    {
        var low = smile.MinBy(quote => quote.MarketVol)!;
        var high = smile.MaxBy(quote => quote.MarketVol)!;
        var deviation = Math.Sqrt(low.MarketVol * high.MarketVol * smile.Key);
        var deviations = Math.Abs(Math.Log(high.Strike / low.Strike)) / deviation;
        return deviations > 0 ? Math.Log(high.MarketVol / low.MarketVol) / deviations : 0;
    }
}
