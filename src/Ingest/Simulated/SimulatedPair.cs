using System.Collections.Immutable;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Ingest.Simulated;

/// <summary>A pair's market as its shape plus a few moves, and the quotes that show it.</summary>
/// <param name="Shape">The market at rest.</param>
/// <param name="LogSpot">The log of spot over the shape's.</param>
/// <param name="Vol">Added to the at-the-money vols.</param>
/// <param name="RiskReversal">Added to the 25-delta risk reversals.</param>
internal sealed record SimulatedPair(PairShape Shape, double LogSpot = 0, double Vol = 0, double RiskReversal = 0)
{
    private static readonly Tenor[] Expiries = Tenors("1W 1M 2M 3M 6M 1Y 18M 2Y 3Y 5Y");
    private static readonly Tenor[] Deposits = Tenors("1W 1M 3M 6M 1Y");
    private static readonly Tenor[] Swaps = Tenors("2Y 3Y 4Y 5Y 7Y 10Y");

    // Ten-delta quotes as multiples of the 25-delta ones, as is usual in the majors.
    private const double WingRiskReversal = 1.85, WingButterfly = 3.4;

    // The moves within which the smiles stay free of arbitrage. The skew's room is a share of the short ATM vol.
    private const double MinVolMove = -0.025, MaxVolMove = 0.15, MaxLogSpot = 0.4, SkewShare = 0.1;

    // A spot above this is quoted to three places, as the yen is, and any other to five.
    private const double LargeSpot = 20;
    private const int RatePlaces = 6;

    public CurrencyPair Pair => Shape.Pair;

    public double Spot => Math.Round(Shape.Spot * Math.Exp(LogSpot), Shape.Spot > LargeSpot ? 3 : 5);

    public static ImmutableArray<Quote> Rates(Currency currency, double shift, DateTimeOffset time)
    {
        double Rate(Tenor tenor) => Math.Round(CurrencyShape.Of(currency).Rate.At(tenor) + shift, RatePlaces);
        return
        [
            .. Deposits.Select(tenor => new DepositQuote(time, currency, tenor, Rate(tenor))),
            .. Swaps.Select(tenor => new SwapQuote(time, currency, tenor, Rate(tenor))),
        ];
    }

    public static ImmutableArray<Quote> Caps(Currency currency, double scale, DateTimeOffset time)
    {
        double Vol(Tenor tenor) => Math.Round(scale * CurrencyShape.Of(currency).CapVol.At(tenor), RatePlaces);
        return [.. Swaps.Select(tenor => new CapQuote(time, currency, tenor, CapVolType.Normal, Vol(tenor)))];
    }

    /// <summary>Moves the market, but never out of the range in which its smiles are free of arbitrage.</summary>
    public SimulatedPair Move(double logSpot, double vol = 0, double riskReversal = 0)
    {
        var newVol = Math.Clamp(Vol + vol, MinVolMove, MaxVolMove);
        var skewRoom = SkewShare * (Shape.Atm.Short + newVol);
        return new(Shape, Math.Clamp(LogSpot + logSpot, -MaxLogSpot, MaxLogSpot), newVol,
            Math.Clamp(RiskReversal + riskReversal, -skewRoom, 2 * skewRoom));
    }

    public FxSpotQuote SpotQuote(DateTimeOffset time) => new(time, Pair, Spot);

    public ImmutableArray<Quote> Surface(DateTimeOffset time) => [.. Expiries.SelectMany(tenor => Smile(tenor, time))];

    private static Tenor[] Tenors(string names) => [.. names.Split(' ').Select(name => Tenor.Parse(name).Value)];

    private IEnumerable<Quote> Smile(Tenor tenor, DateTimeOffset time)
    {
        FxVolQuote Quote(PillarKind kind, int delta, double vol) =>
            new(time, Pair, tenor, new(kind, delta), Math.Round(vol, RatePlaces));
        var riskReversal = Shape.RiskReversal.At(tenor) + RiskReversal;
        var butterfly = Shape.Butterfly.At(tenor);
        yield return Quote(PillarKind.Atm, 0, Shape.Atm.At(tenor) + Vol);
        yield return Quote(PillarKind.RiskReversal, 25, riskReversal);
        yield return Quote(PillarKind.Butterfly, 25, butterfly);
        yield return Quote(PillarKind.RiskReversal, 10, WingRiskReversal * riskReversal);
        yield return Quote(PillarKind.Butterfly, 10, WingButterfly * butterfly);
    }
}
