using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Files.Tables;

namespace LsvStream.Files;

/// <summary>A forward exchange rate, which becomes points once its spot is known.</summary>
internal sealed record Outright(DateTimeOffset Time, CurrencyPair Pair, Tenor Tenor, double Rate, Place Place);

/// <summary>
/// The quotes that a pair lacks and the files imply: its own from those of the pair the other way up, a cross's spot
/// from its legs, and points from outrights. What the files quote directly is never replaced.
/// </summary>
internal sealed class DerivedQuotes(FileHints hints, Action<string> note)
{
    // An outright further from spot than this, in the logarithm, is something else: 5%, and 100% for each year.
    private const double NearSpot = 0.05;
    private const double CarryAYear = 1;

    // Points keep this many decimals, which drops only the noise of the subtraction.
    private const int PointDecimals = 7;

    private readonly List<FxQuote> quotes = [];
    private readonly List<Outright> outrights = [];

    /// <summary>Takes any quote of a pair, wanted or not.</summary>
    public void Offer(FxQuote quote) => quotes.Add(quote);

    public void Offer(Outright outright) => outrights.Add(outright);

    public List<FxQuote> Derive()
    {
        var byPair = quotes.ToLookup(quote => quote.Pair);
        IEnumerable<CurrencyPair> pairs = hints.Pair is { } wanted
            ? [wanted]
            : quotes.OfType<FxVolQuote>().Select(vol => vol.Pair).Union(outrights.Select(outright => outright.Pair));
        return [.. pairs.SelectMany(pair => Derive(pair, [.. byPair[pair]], [.. byPair[Mirror.Of(pair)]]))];
    }

    private static double? SpotAt(IEnumerable<FxSpotQuote> spots, DateTimeOffset time) =>
        (spots.Where(spot => spot.Time <= time).Reverse().MaxBy(spot => spot.Time)
            ?? spots.MinBy(spot => spot.Time))?.Rate;

    private List<FxQuote> Derive(CurrencyPair pair, List<FxQuote> own, List<FxQuote> mirrored)
    {
        List<FxQuote> derived = [];
        if (!own.OfType<FxVolQuote>().Any() && hints.Pair is not null && mirrored.OfType<FxVolQuote>().Any())
        {
            derived.AddRange(mirrored.OfType<FxVolQuote>().Select(vol => Mirror.OfSmile(vol) with { Pair = pair }));
            note($"Took the vols of {pair} from {Mirror.Of(pair)}, with calls and puts exchanged. "
                + $"Their deltas are read by the conventions of {pair}.");
        }
        var spots = own.OfType<FxSpotQuote>().ToList();
        var hasUseForSpot = own.Count + derived.Count > 0 || outrights.Exists(outright => outright.Pair == pair);
        if (spots.Count == 0 && hints.Spot is null && hasUseForSpot)
        {
            spots = ImpliedSpots(pair);
            derived.AddRange(spots);
        }
        derived.AddRange(PointsOf(pair, spots, own, mirrored));
        return derived;
    }

    private List<FxSpotQuote> ImpliedSpots(CurrencyPair pair)
    {
        var all = quotes.OfType<FxSpotQuote>()
            .SelectMany(spot => new[] { spot, spot with { Pair = Mirror.Of(spot.Pair), Rate = 1 / spot.Rate } })
            .ToLookup(spot => spot.Pair);
        if (all.Contains(pair))
        {
            note($"Took the spot of {pair} from {Mirror.Of(pair)}.");
            return [.. all[pair]];
        }
        var crosses =
            from first in all
            where first.Key.Foreign == pair.Foreign
            let legs = first.Join(
                all[new(first.Key.Domestic, pair.Domestic)], spot => spot.Time, spot => spot.Time,
                (near, far) => new FxSpotQuote(near.Time, pair, Amount.Rounded(near.Rate * far.Rate)))
            where legs.Any()
            orderby first.Key.Domestic.Code
            select (Through: first.Key.Domestic, Spots: legs.ToList());
        foreach (var (through, spots) in crosses.Take(1))
        {
            note($"Took the spot of {pair} from its legs, by way of {through}: {spots[^1].Rate:G8}.");
            return spots;
        }
        return [];
    }

    private List<FxForwardQuote> PointsOf(
        CurrencyPair pair, List<FxSpotQuote> spots, List<FxQuote> own, List<FxQuote> mirrored)
    {
        var forwards = outrights.FindAll(outright => outright.Pair == pair);
        if (own.OfType<FxForwardQuote>().Any())
            return Ignored(forwards, "the files also give points");
        if (forwards.Count == 0 && !own.OfType<FxVolQuote>().Any())
            forwards = MirroredOutrights(pair, mirrored);
        List<FxForwardQuote> points = [];
        foreach (var forward in forwards)
        {
            if ((SpotAt(spots, forward.Time) ?? hints.Spot) is not { } spot)
                return Ignored(forwards, "there is no spot to take them from: give --spot");
            if (!(Math.Abs(Math.Log(forward.Rate / spot)) <= NearSpot + CarryAYear * forward.Tenor.ApproximateYears))
                return Ignored(forwards, $"{forward.Rate} is not near spot. If they are points, say so with --map");
            var pips = Math.Round((forward.Rate - spot) / hints.PipSizeOf(pair), PointDecimals);
            points.Add(new(forward.Time, pair, forward.Tenor, pips));
        }
        if (points.Count > 0)
            note($"Took {points.Count} outrights of {pair} as points from spot, in pips of {hints.PipSizeOf(pair)}.");
        return points;
    }

    private List<Outright> MirroredOutrights(CurrencyPair pair, List<FxQuote> mirrored) =>
    [
        .. from points in mirrored.OfType<FxForwardQuote>()
           let spot = SpotAt(mirrored.OfType<FxSpotQuote>(), points.Time)
           where spot is not null
           let rate = spot.Value + points.Points * hints.PipSizeOf(points.Pair)
           select new Outright(points.Time, pair, points.Tenor, 1 / rate, new($"{points.Pair}")),
    ];

    private List<FxForwardQuote> Ignored(List<Outright> forwards, string reason)
    {
        if (forwards is [var first, ..])
            note($"{first.Place}: Ignored {forwards.Count} outright forwards of {first.Pair}, since {reason}.");
        return [];
    }
}
