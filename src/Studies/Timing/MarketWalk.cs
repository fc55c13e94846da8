using System.Collections.Immutable;
using LsvStream.Domain.Quotes;
using MathNet.Numerics.Distributions;

namespace LsvStream.Studies.Timing;

/// <summary>A seeded random walk of a market, in which every FX vol and the spot move at every tick.</summary>
internal sealed class MarketWalk(ImmutableArray<Quote> quotes, int seed)
{
    // Standard deviations of one tick, as shares: on a 10% surface, 2 bp of level and 0.3 bp more for each quote.
    private const double SpotTick = 2e-4, LevelTick = 2e-3, SkewTick = 4e-3, OwnTick = 3e-4;

    // Quotes' own moves fade fast, or the surface would walk into arbitrage; shared moves fade over some thousand ticks.
    private const double OwnMemory = 0.9, SharedMemory = 0.9995;
    private readonly Normal normal = new(new Random(seed));
    private readonly double[] own = new double[quotes.Length];
    private readonly double typicalVol = quotes.OfType<FxVolQuote>().Select(quote => quote.Vol).DefaultIfEmpty().Max();
    private double spot, level, skew;
    private int ticks;

    public ImmutableArray<Quote> Next()
    {
        ticks++;
        spot = SharedMemory * spot + SpotTick * normal.Sample();
        level = SharedMemory * level + LevelTick * normal.Sample();
        skew = SharedMemory * skew + SkewTick * normal.Sample();
        return [.. quotes.Select<Quote, Quote>((quote, k) => quote switch
        {
            FxSpotQuote rate => rate with { Rate = rate.Rate * Math.Exp(spot), Time = rate.Time.AddMilliseconds(ticks) },
            FxVolQuote vol => vol with { Vol = Moved(vol, k), Time = vol.Time.AddMilliseconds(ticks) },
            _ => quote,
        })];
    }

    private double Moved(FxVolQuote quote, int index)
    {
        own[index] = OwnMemory * own[index] + OwnTick * normal.Sample();
        var shared = quote.Pillar.Kind == PillarKind.RiskReversal ? level + skew : level;
        return quote.Vol * Math.Exp(shared) + own[index] * typicalVol;
    }
}
