using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Files;

/// <summary>A forward exchange rate, which becomes points once its spot is known.</summary>
internal sealed record Outright(DateTimeOffset Time, CurrencyPair Pair, Tenor Tenor, double Rate, Place Place)
{
    /// <summary>The spot that the rate was worked out from, if it was.</summary>
    public double? Spot { get; init; }
}

/// <summary>A spot, and where it was read.</summary>
internal sealed record PlacedSpot(FxSpotQuote Quote, Place Place);

/// <summary>Turns a pair's outrights into points, each from the spot that it was quoted with.</summary>
/// <remarks>From any other spot, the market's move between the two would pass for carry.</remarks>
internal sealed class OutrightPoints(List<PlacedSpot> spots, FileHints hints, Action<string> note)
{
    // An outright further from spot than this, in the logarithm, is something else: 5%, and 100% for each year.
    private const double NearSpot = 0.05;
    private const double CarryAYear = 1;

    // Points keep this many decimals, which drops only the noise of the subtraction.
    private const int PointDecimals = 7;

    private readonly ILookup<DateOnly, PlacedSpot> byDay = spots.ToLookup(spot => FxDay.ValuationDate(spot.Quote.Time));
    private readonly HashSet<double> rates = [.. spots.Select(spot => spot.Quote.Rate)];

    public List<FxForwardQuote> Of(List<Outright> forwards)
    {
        List<FxForwardQuote> points = [];
        List<Outright> spotless = [];
        foreach (var forward in forwards)
        {
            if ((forward.Spot ?? SpotFor(forward.Time, forward.Place) ?? hints.Spot) is not { } spot)
                spotless.Add(forward);
            else if (IsNear(forward, spot))
                points.Add(PointsOf(forward, spot));
            else
                return Ignored(forwards, $"{forward.Rate} is not near spot. If they are points, say so with --map");
        }
        Ignored(spotless, "there is no spot of their day to take them from: give --spot");
        if (points is [{ Pair: var pair }, ..])
            note($"Took {points.Count} outrights of {pair} as points from spot, in pips of {hints.PipSizeOf(pair)}.");
        return points;
    }

    public List<FxForwardQuote> Ignored(List<Outright> forwards, string reason)
    {
        if (forwards is [var first, ..])
            note($"{first.Place}: Ignored {forwards.Count} outright forwards of {first.Pair}, since {reason}.");
        return [];
    }

    /// <summary>The spot of the same FX day that is nearest: by file, by sheet, in time, and then above.</summary>
    public double? SpotFor(DateTimeOffset time, Place place) => byDay[FxDay.ValuationDate(time)]
        .OrderBy(spot => spot.Place.File != place.File)
        .ThenBy(spot => spot.Place.Sheet != place.Sheet)
        .ThenBy(spot => spot.Quote.Time > time)
        .ThenBy(spot => (spot.Quote.Time - time).Duration())
        .ThenBy(spot => spot.Place.Line > place.Line)
        .ThenBy(spot => Math.Abs(spot.Place.Line - place.Line))
        .FirstOrDefault()?.Quote.Rate;

    private static bool IsNear(Outright forward, double spot) =>
        Math.Abs(Math.Log(forward.Rate / spot)) <= NearSpot + CarryAYear * forward.Tenor.ApproximateYears;

    /// <summary>The points name their spot if the files hold another that they could be tied to.</summary>
    private FxForwardQuote PointsOf(Outright forward, double spot)
    {
        var pips = Math.Round((forward.Rate - spot) / hints.PipSizeOf(forward.Pair), PointDecimals);
        var isAmongOthers = rates.Any(rate => rate != spot);
        return new(forward.Time, forward.Pair, forward.Tenor, pips) { Spot = isAmongOthers ? spot : null };
    }
}
