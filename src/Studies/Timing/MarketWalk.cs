using System.Collections.Immutable;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using MathNet.Numerics.Distributions;

namespace LsvStream.Studies.Timing;

/// <summary>
/// A seeded random walk of a whole market. At every tick the spot, the vols' level, slope, skew and wings, each vol on
/// its own, and each currency's curve and caps all move.
/// </summary>
internal sealed class MarketWalk(ImmutableArray<Quote> quotes, int seed)
{
    /// <summary>Standard deviations of one tick, as shares of what moves. On a 10% surface the level is 2 bp.</summary>
    private const double SpotTick = 2e-4, LevelTick = 2e-3, SlopeTick = 7e-4, CapTick = 1e-3;

    /// <summary>The same, as shares of the typical vol: at 10%, 0.5 bp of 25-delta risk reversal, and so on.</summary>
    private const double SkewTick = 5e-4, WingTick = 1e-4, OwnTick = 3e-4;

    /// <summary>The same, in rate: a tenth of a basis point of the whole curve, and half that of its slope.</summary>
    private const double RateTick = 1e-5, RateSlopeTick = 5e-6;

    /// <summary>What is left of a quote's own move after a tick. More, and smiles would walk into arbitrage.</summary>
    private const double OwnMemory = 0.9;

    /// <summary>Shared moves fade over some thousand ticks.</summary>
    private const double SharedMemory = 0.9995;

    private static readonly double QuarterDelta = Normal.InvCDF(0, 1, 0.25);
    private readonly Normal normal = new(new Random(seed));
    private readonly double[] own = new double[quotes.Length];
    private readonly double typicalVol = TypicalVol(quotes);
    private readonly Dictionary<Currency, CurrencyMove> currencies = [];
    private double spot, level, slope, skew, wings;
    private int ticks;

    public ImmutableArray<Quote> Next()
    {
        ticks++;
        spot = Stepped(spot, SpotTick);
        level = Stepped(level, LevelTick);
        slope = Stepped(slope, SlopeTick);
        skew = Stepped(skew, SkewTick);
        wings = Stepped(wings, WingTick);
        foreach (var currency in quotes.OfType<CurrencyQuote>().Select(quote => quote.Currency).Distinct())
        {
            var last = currencies.GetValueOrDefault(currency);
            currencies[currency] = new(
                Level: Stepped(last.Level, RateTick),
                Slope: Stepped(last.Slope, RateSlopeTick),
                Caps: Stepped(last.Caps, CapTick));
        }
        return [.. quotes.Select(Moved)];
    }

    private static double TypicalVol(ImmutableArray<Quote> quotes) => quotes.OfType<FxVolQuote>()
        .Where(quote => quote.Pillar.Kind == PillarKind.Atm)
        .Select(quote => quote.Vol)
        .DefaultIfEmpty()
        .Average();

    /// <summary>From −1 at the short end, through 0 at a year, to 1 at the long end.</summary>
    private static double Length(Tenor tenor)
    {
        var root = Math.Sqrt(tenor.ApproximateYears);
        return (root - 1) / (root + 1);
    }

    private double Stepped(double factor, double tick) => SharedMemory * factor + tick * normal.Sample();

    /// <summary>Forward points and touches stand: they are tied to the spot at which they were quoted.</summary>
    private Quote Moved(Quote quote, int index)
    {
        var time = quote.Time.AddMilliseconds(ticks);
        return quote switch
        {
            FxSpotQuote fx => fx with { Rate = fx.Rate * Math.Exp(spot), Time = time },
            FxVolQuote vol => vol with { Vol = MovedVol(vol, index), Time = time },
            RateQuote rate => rate with { Rate = rate.Rate + RateMove(rate), Time = time },
            CapQuote cap => cap with { Vol = cap.Vol * Math.Exp(currencies[cap.Currency].Caps), Time = time },
            _ => quote,
        };
    }

    private double RateMove(RateQuote quote) =>
        currencies[quote.Currency].Level + currencies[quote.Currency].Slope * Length(quote.Tenor);

    private double MovedVol(FxVolQuote quote, int index)
    {
        own[index] = OwnMemory * own[index] + OwnTick * normal.Sample();
        var shift = own[index] + SmileMove(quote.Pillar);
        return quote.Vol * Math.Exp(level + slope * Length(quote.Tenor)) + shift * typicalVol;
    }

    /// <summary>The skew is linear in a strike's standard deviations from the money, and the wings quadratic.</summary>
    private double SmileMove(Pillar pillar)
    {
        if (pillar.Kind == PillarKind.Atm)
            return 0;
        var distance = Normal.InvCDF(0, 1, pillar.Delta / 100.0) / QuarterDelta;
        var reversal = skew * distance;
        var fly = wings * distance * distance;
        return pillar.Kind switch
        {
            PillarKind.RiskReversal => reversal,
            PillarKind.Call => fly + 0.5 * reversal,
            PillarKind.Put => fly - 0.5 * reversal,
            _ => fly,
        };
    }

    /// <summary>A currency's curve has moved by a level and a slope in rate, and its caps by a share.</summary>
    private readonly record struct CurrencyMove(double Level, double Slope, double Caps);
}
