using LsvStream.Domain.Models;
using LsvStream.Quant.Claims;
using LsvStream.Quant.Numerics;

namespace LsvStream.Quant.Pricing.Valuation;

/// <summary>Claims whose prices a model states: its two bonds, and the vanillas that it was calibrated to.</summary>
internal sealed class ControlCatalog
{
    /// <summary>More strikes of one expiry are so alike that they only add noise to the regression.</summary>
    private const int MaxStrikes = 7;

    /// <summary>No stated vol is trusted beyond this, in basis points.</summary>
    private const double LeastDoubtBp = 0.2;

    private const double BasisPoint = 1e-4;

    // In years. A shorter quote lies inside the first step, and no trade's horizon reaches a longer one.
    private const double ShortestExpiry = 0.002;
    private const double LongestExpiry = 64;

    /// <summary>The most that the time step may move a simulated vol, as a share of itself.</summary>
    private const double StepBias = 0.005;

    /// <summary>The most of a bond's price that may lie in tails too rare for the paths to reach.</summary>
    private const double TailShare = 0.2;

    private readonly ModelDocument model;
    private readonly Smile[] smiles;
    private readonly Dictionary<double, Control[]> byHorizon = [];

    public ControlCatalog(ModelDocument model)
    {
        this.model = model;
        smiles =
        [
            .. model.Fit.Quotes
                .Where(quote => quote is { ModelVol: > 0, Time: > ShortestExpiry and < LongestExpiry })
                .GroupBy(quote => quote.Time)
                .OrderBy(expiry => expiry.Key)
                .Select(expiry => new Smile(expiry.Key, [.. Thin([.. expiry]).Select(Vanilla), Forward(expiry.Key)])),
        ];
    }

    /// <summary>A payoff's controls follow from its horizon alone, so parities between trades hold.</summary>
    public Control[] For(double horizon)
    {
        if (byHorizon.TryGetValue(horizon, out var known))
            return known;
        Control[] Before(double time) => smiles.LastOrDefault(smile => smile.Time < time)?.Controls ?? [];
        var after = smiles.FirstOrDefault(smile => smile.Time >= horizon)?.Controls ?? [];
        Control[] bonds = [Bond(horizon, isForeign: false), Bond(horizon, isForeign: true)];
        Control[] all = [.. bonds, .. after, .. Before(horizon), .. Before(horizon / 2), .. Before(horizon / 4)];
        return byHorizon[horizon] = [.. all.Distinct()];
    }

    private static IEnumerable<FittedQuote> Thin(FittedQuote[] quotes) =>
        quotes.Where((_, k) => k % ((quotes.Length + MaxStrikes - 1) / MaxStrikes) == 0);

    /// <summary>A bond that costs about 1 in domestic currency, like the rest of the controls.</summary>
    private Control Bond(double time, bool isForeign)
    {
        var price = (isForeign ? model.Foreign : model.Domestic).Curve.Discount(time);
        var payoff = new ControlPayoff(time, Payment.Unit(isForeign).Times(isForeign ? 1 / model.Spot : 1));
        return new(payoff, price, Doubt: 0, Slack: TailShare * price, Quote: null);
    }

    /// <summary>
    /// Spares an expiry's options from making up a straight line between them. Only a payoff's own horizon judges
    /// whether the paths reproduce the forward.
    /// </summary>
    private Control Forward(double time) => Bond(time, isForeign: true) with { Slack = double.PositiveInfinity };

    private Control Vanilla(FittedQuote quote)
    {
        var forward = model.Forward(quote.Time);
        var moneyness = Math.Log(quote.Strike / forward);
        var deviation = quote.ModelVol * Math.Sqrt(quote.Time);
        var unit = forward * model.Domestic.Curve.Discount(quote.Time);
        var vega = unit * Black.Vega(moneyness, deviation) * Math.Sqrt(quote.Time);
        var sign = moneyness >= 0 ? 1 : -1;
        return new(
            new ControlPayoff(quote.Time, new(Domestic: -sign * quote.Strike, Foreign: sign)),
            Price: unit * Black.TimeValue(moneyness, deviation),
            Doubt: vega * BasisPoint * Math.Max(LeastDoubtBp, quote.UncertaintyBp),
            Slack: vega * StepBias * quote.ModelVol,
            quote);
    }

    private sealed record Smile(double Time, Control[] Controls);
}

/// <summary>A claim with a known price.</summary>
/// <param name="Payoff">The claim.</param>
/// <param name="Price">Its price.</param>
/// <param name="Doubt">How far the price may be out; 0 when it is exact.</param>
/// <param name="Slack">How far the simulation may differ from it beyond its standard error.</param>
/// <param name="Quote">The stated vol that its price comes from; null if that comes from the curves.</param>
internal sealed record Control(ControlPayoff Payoff, double Price, double Doubt, double Slack, FittedQuote? Quote)
{
    public bool IsBond => Quote is null;
}

/// <summary>How much of a control a payoff resembles.</summary>
internal readonly record struct HeldControl(Control Control, double Amount);
