using LsvStream.Domain.Clocks;
using LsvStream.Domain.Models;

namespace LsvStream.Quant.Pricing.Marking;

/// <summary>A model's market without its smile: the same curves and clock, at the at-the-money vols.</summary>
internal sealed class BlackScholesModels(ModelDocument model)
{
    private readonly AtmVariance variance = new(model);

    /// <summary>The one vol, in model time, of a trade with one expiry; null if the model has no quotes.</summary>
    public double? FlatVol(double expiry) => model.Fit.Quotes.IsEmpty ? null : Math.Sqrt(variance.At(expiry) / expiry);

    /// <summary>For a trade with many dates: the model whose forward vols give each date its own vol.</summary>
    public ModelDocument? ByTerm()
    {
        if (model.Fit.Quotes.IsEmpty)
            return null;
        var expiries = model.Fit.Quotes.DistinctBy(quote => quote.Time).OrderBy(quote => quote.Time).ToList();
        var slices = expiries.Select((expiry, k) =>
        {
            var start = k == 0 ? 0 : expiries[k - 1].Time;
            var forwardVariance = (variance.At(expiry.Time) - variance.At(start)) / (expiry.Time - start);
            return new LeverageSlice(start, [model.Spot], [Math.Sqrt(forwardVariance)]);
        });
        return model with
        {
            Domestic = model.Domestic with { Cir = null },
            Foreign = model.Foreign with { Cir = null },
            Variance = HestonParameters.Constant,
            Correlation = Correlations.None,
            Leverage = new(LeverageInterpolation.Linear, [.. slices]),
            Fit = new() { Quotes = [.. expiries.Select(AtTheMoney)] },
        };
    }

    private FittedQuote AtTheMoney(FittedQuote quote)
    {
        var vol = FlatVol(quote.Time)!.Value;
        return quote with { Strike = model.Forward(quote.Time), MarketVol = vol, ModelVol = vol, UncertaintyBp = 0 };
    }
}
