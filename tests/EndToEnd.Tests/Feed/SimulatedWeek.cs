using System.Collections.Immutable;
using LsvStream.Domain.Quotes;
using static LsvStream.EndToEnd.Tests.Feed.FeedDesk;

namespace LsvStream.EndToEnd.Tests.Feed;

/// <summary>A true message, and the corrupt one that follows it in the damaged feed, if any.</summary>
internal sealed record WeekStep(ImmutableArray<Quote> True, Quote? Corrupt);

/// <summary>Five seeded days of spot with two true gaps, and of the rest of the market every two hours.</summary>
internal static class SimulatedWeek
{
    public const double FirstSpot = 1.127;
    public const int Gaps = 2;

    private const double Seconds = 118 * 3600;
    private const double SecondsInYear = 260 * 86_400;
    private const double SpotVol = 0.08;
    private const double GapSize = 0.03;
    private const double MarketSeconds = 2 * 3600;
    private const int TicksToACorruption = 100;

    /// <summary>Digit slips, wrong scales, an inversion, a stale copy, stamps ahead, and a repeat.</summary>
    private static readonly Func<FxSpotQuote, double, Quote>[] Corruptions =
    [
        (spot, _) => spot with { Rate = spot.Rate + 0.1 },
        (spot, _) => spot with { Rate = spot.Rate * 10 },
        (spot, _) => spot with { Rate = 1 / spot.Rate },
        (_, _) => Spot(FirstSpot, 0),
        (spot, _) => spot with { Time = spot.Time.AddHours(8) },
        (spot, _) => spot with { Time = spot.Time.AddSeconds(-1) },
        (_, seconds) => Vol("2M", 0.8, seconds),
        (_, seconds) => Deposit("1M", 0.04, seconds) with { Time = Start.AddSeconds(seconds).AddHours(23) },
        (spot, _) => spot with { Rate = spot.Rate / 10 },
        (_, seconds) => Deposit("3M", 0, seconds),
        (spot, _) => spot with { Rate = spot.Rate - 0.09 },
    ];

    public static IEnumerable<WeekStep> Steps(int ticks, int seed)
    {
        var random = new Random(seed);
        var interval = Math.Floor(Seconds / ticks);
        var rate = FirstSpot;
        var vol = SpotVol;
        var corruptAt = 0;
        yield return new(Market(0).Add(Spot(rate, 0)), null);
        for (var tick = 1; tick < ticks; tick++)
        {
            var seconds = tick * interval;
            rate *= 1 + SpotVol * Math.Sqrt(interval / SecondsInYear) * Unit(random);
            if (tick % (ticks / (Gaps + 1) + 1) == 0)
                rate *= rate > FirstSpot ? 1 - GapSize : 1 + GapSize;
            if (seconds % MarketSeconds < interval)
            {
                vol *= 1 + 0.005 * Unit(random);
                yield return new(Market(seconds, Math.Round(vol, 6)), null);
            }
            if (tick % TicksToACorruption == 1)
                corruptAt = tick + random.Next(TicksToACorruption / 4, TicksToACorruption - 1);
            var corrupt = Corruptions[tick / TicksToACorruption % Corruptions.Length];
            var quoted = Math.Round(rate, 5);
            var copy = tick == corruptAt ? corrupt(Spot(quoted, seconds + 1), seconds + 1) : null;
            yield return new([Spot(quoted, seconds)], copy);
        }
    }

    /// <summary>A uniform draw with mean 0 and variance 1.</summary>
    private static double Unit(Random random) => Math.Sqrt(12) * (random.NextDouble() - 0.5);
}
