using LsvStream.Domain.Models;
using LsvStream.Domain.Quotes;
using LsvStream.Quant.Simulation;

namespace LsvStream.Studies.Status;

/// <summary>One kind of move, of the quotes or of the parameters, that a rates correction is carried across.</summary>
internal sealed record MarketMove(
    string Name, Func<Quote, Quote>? OfQuote = null, Func<Dynamics, Dynamics>? OfSde = null)
{
    /// <summary>One for each term of the estimate of drift, large enough to stand out from the noise.</summary>
    /// <param name="lastYears">The rough length of the market's last tenor.</param>
    public static MarketMove[] All(double lastYears) =>
    [
        new("every vol up 4%", Vols(_ => true, 1.04)),
        new("last smile up 2%", Vols(vol => vol.Tenor.ApproximateYears >= lastYears, 1.02)),
        new("calls up 1%", Wing(PillarKind.Call, PillarKind.RiskReversal, 0.01)),
        new("puts up 1%", Wing(PillarKind.Put, PillarKind.Butterfly, 0.01)),
        new("four days on", quote => quote with { Time = quote.Time.AddDays(4) }),
        new("xi up 10%", OfSde: Variance(heston => heston.WithXiScaled(1.1))),
        new("kappa up 20%", OfSde: Variance(heston => heston with { Kappa = 1.2 * heston.Kappa })),
        new("xi and kappa up 20%", OfSde: Variance(
            heston => heston.WithXiScaled(1.2) with { Kappa = 1.2 * heston.Kappa })),
        new("rho up 0.1", OfSde: Variance(heston => heston with { Rho = heston.Rho + 0.1 })),
        new("domestic rate's vol up 5%", OfSde: sde => sde with { Domestic = Wilder(sde.Domestic) }),
        new("foreign rate's vol up 5%", OfSde: sde => sde with { Foreign = Wilder(sde.Foreign) }),
        new("rates' correlation up 0.05", OfSde: sde => sde with
        {
            Correlation = sde.Correlation with { DomesticForeign = sde.Correlation.DomesticForeign + 0.05 },
        }),
    ];

    private static Func<Quote, Quote> Vols(Func<FxVolQuote, bool> moves, double factor) =>
        quote => quote is FxVolQuote vol && moves(vol) ? vol with { Vol = factor * vol.Vol } : quote;

    /// <summary>
    /// Raises a wing by a share of its vol or, where spreads are quoted, a spread by that share of 10%.
    /// </summary>
    private static Func<Quote, Quote> Wing(PillarKind wing, PillarKind spread, double share) => quote => quote switch
    {
        FxVolQuote vol when vol.Pillar.Kind == wing => vol with { Vol = (1 + share) * vol.Vol },
        FxVolQuote vol when vol.Pillar.Kind == spread => vol with { Vol = vol.Vol + 0.1 * share },
        _ => quote,
    };

    private static Func<Dynamics, Dynamics> Variance(Func<HestonParameters, HestonParameters> move) =>
        sde => sde with { Variance = move(sde.Variance) };

    private static CirParameters? Wilder(CirParameters? cir) => cir is null ? null : cir with { Xi = 1.05 * cir.Xi };
}
