using LsvStream.Domain.Models;
using LsvStream.Quant.Numerics;
using LsvStream.Quant.Products.Payoffs;

namespace LsvStream.Quant.Pricing.Valuation;

/// <summary>Claims whose prices a model document already states: its two bonds, and the vanillas it was calibrated to.</summary>
internal sealed class ControlCatalog
{
    private const int MaxStrikes = 7;
    private const double LeastDoubtBp = 0.2;

    /// <summary>The most that the time step may move a simulated vol, as a share of itself.</summary>
    private const double StepBias = 0.005;

    /// <summary>The most of a bond's price that may lie in tails too rare for the paths to reach.</summary>
    private const double TailShare = 0.2;
    private readonly ModelDocument model;
    private readonly (int Day, Control[] Vanillas)[] expiries;
    private readonly Dictionary<int, Control[]> byLastDay = [];

    public ControlCatalog(ModelDocument model)
    {
        this.model = model;
        static int DayOf(FittedQuote quote) => (int)Math.Round(quote.Time * Observable.DaysAYear);
        expiries =
        [
            .. model.Fit.Quotes
                .Where(quote => quote.ModelVol > 0 && quote.Time is > 0.002 and < 64)
                .Where(quote => Math.Abs(quote.Time * Observable.DaysAYear - DayOf(quote)) < 0.01)
                .GroupBy(DayOf).OrderBy(expiry => expiry.Key)
                .Select(expiry => (expiry.Key, Thin([.. expiry]).Select(quote => Vanilla(expiry.Key, quote)).ToArray())),
        ];
    }

    /// <summary>The controls for a payoff. They follow from its last day alone, so parities between trades hold exactly.</summary>
    public Control[] For(int lastDay)
    {
        if (byLastDay.TryGetValue(lastDay, out var known))
            return known;
        Control[] Before(int day) => expiries.LastOrDefault(expiry => expiry.Day < day).Vanillas ?? [];
        var after = expiries.FirstOrDefault(expiry => expiry.Day >= lastDay).Vanillas ?? [];
        Control[] bonds = [Bond(lastDay, isForeign: false), Bond(lastDay, isForeign: true)];
        Control[] all = [.. bonds, .. after, .. Before(lastDay), .. Before(lastDay / 2), .. Before(lastDay / 4)];
        return byLastDay[lastDay] = [.. all.Distinct()];
    }

    private static IEnumerable<FittedQuote> Thin(FittedQuote[] quotes) =>
        quotes.Where((_, k) => k % ((quotes.Length + MaxStrikes - 1) / MaxStrikes) == 0);

    private Control Bond(int day, bool isForeign)
    {
        var price = (isForeign ? model.Foreign : model.Domestic).Curve.Discount(day / Observable.DaysAYear);
        return new(new CashPayoff(day, isForeign, model.Spot), price, Doubt: 0, Slack: TailShare * price);
    }

    private Control Vanilla(int day, FittedQuote quote)
    {
        var time = day / Observable.DaysAYear;
        var forward = model.Forward(time);
        var (moneyness, deviation) = (Math.Log(quote.Strike / forward), quote.ModelVol * Math.Sqrt(time));
        var unit = forward * model.Domestic.Curve.Discount(time);
        var vega = unit * Black.Vega(moneyness, deviation) * Math.Sqrt(time);
        return new(
            new VanillaPayoff(day, quote.Strike, moneyness >= 0 ? 1 : -1), unit * Black.TimeValue(moneyness, deviation),
            Doubt: vega * 1e-4 * Math.Max(LeastDoubtBp, quote.UncertaintyBp), Slack: vega * StepBias * quote.ModelVol);
    }
}

/// <summary>A claim with a known price.</summary>
/// <param name="Payoff">The claim.</param>
/// <param name="Price">Its price.</param>
/// <param name="Doubt">How far the price may be out; 0 when it is exact.</param>
/// <param name="Slack">How far the simulation may differ from it beyond its standard error.</param>
internal sealed record Control(Payoff Payoff, double Price, double Doubt, double Slack)
{
    public bool IsBond => Payoff is CashPayoff;
}
