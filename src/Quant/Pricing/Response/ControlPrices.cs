using LsvStream.Domain.Models;
using LsvStream.Quant.Backward;
using LsvStream.Quant.Backward.Valuing;
using LsvStream.Quant.Claims;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Pricing.Valuation;
using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Pricing.Response;

/// <summary>How the prices of a model's controls differ between models with its curves and other vols.</summary>
/// <remarks>A quote's strike moves with its vol, but a control's stands. A digital takes that move out.</remarks>
internal sealed class ControlPrices
{
    private readonly Dictionary<FittedQuote, Quoted> quoted;

    public ControlPrices(ModelDocument model, IEnumerable<Control> controls, SharedWork work)
    {
        FittedQuote[] quotes = [.. controls.Select(control => control.Quote).OfType<FittedQuote>().Distinct()];
        Claim Digital(FittedQuote quote) => new(
            new(quote.Time, model.Forward(quote.Time), model.Domestic.Curve.Discount(quote.Time)),
            TerminalPayoff.Digital(Payment.Unit(isForeign: false), quote.Strike, sign: 1));
        var models = Enumerable.Repeat(BackwardModel.Of(model), quotes.Length);
        var digitals = ClaimValuer.Values(models, quotes.Select(Digital), work);
        quoted = quotes.Index().ToDictionary(
            quote => quote.Item, quote => new Quoted(model.Fit.Quotes.IndexOf(quote.Item), digitals[quote.Index]));
    }

    /// <summary>Both models must have fitted the same options, in order. A put moves as its call does.</summary>
    public double Difference(Control control, ModelDocument upper, ModelDocument lower)
    {
        if (control.Quote is null)
            return 0;
        var (index, digital) = quoted[control.Quote];
        double CallAtFixedStrike(ModelDocument model)
        {
            var quote = model.Fit.Quotes[index];
            var forward = model.Forward(quote.Time);
            var share = Black.Price(Math.Log(quote.Strike / forward), quote.ModelVol * Math.Sqrt(quote.Time), 1);
            var call = share * forward * model.Domestic.Curve.Discount(quote.Time);
            return call + digital * (quote.Strike - control.Quote.Strike);
        }

        return CallAtFixedStrike(upper) - CallAtFixedStrike(lower);
    }

    /// <summary>A quote's place in the fit, and the price of a digital call at its strike.</summary>
    private sealed record Quoted(int Index, double Digital);
}
