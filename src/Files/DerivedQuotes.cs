using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Files.Tables;

namespace LsvStream.Files;

/// <summary>
/// The quotes that a pair lacks and the files imply: its own from those of the pair the other way up, a cross's spot
/// from its legs, and points from outrights. What the files quote directly is never replaced.
/// </summary>
internal sealed class DerivedQuotes(FileHints hints, Action<string> note)
{
    private readonly List<FxQuote> quotes = [];
    private readonly List<Outright> outrights = [];
    private readonly Dictionary<FxQuote, Place> places = new(ReferenceEqualityComparer.Instance);

    /// <summary>Takes any quote of a pair, wanted or not.</summary>
    public void Offer(FxQuote quote, Place place)
    {
        quotes.Add(quote);
        if (quote is not FxVolQuote)
            places[quote] = place;
    }

    public void Offer(Outright outright) => outrights.Add(outright);

    public List<FxQuote> Derive()
    {
        var byPair = quotes.ToLookup(quote => quote.Pair);
        IEnumerable<CurrencyPair> pairs = hints.Pair is { } wanted
            ? [wanted]
            : quotes.OfType<FxVolQuote>().Select(vol => vol.Pair).Union(outrights.Select(outright => outright.Pair));
        return [.. pairs.SelectMany(pair => Derive(pair, [.. byPair[pair]], [.. byPair[Mirror.Of(pair)]]))];
    }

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
        var points = FromSpots(spots);
        if (own.OfType<FxForwardQuote>().Any())
            return points.Ignored(forwards, "the files also give points");
        var takesMirror = forwards.Count == 0 && !own.OfType<FxVolQuote>().Any();
        return points.Of(takesMirror ? MirroredOutrights(pair, mirrored) : forwards);
    }

    private List<Outright> MirroredOutrights(CurrencyPair pair, List<FxQuote> mirrored)
    {
        var spots = FromSpots(mirrored.OfType<FxSpotQuote>());
        return
        [
            .. from points in mirrored.OfType<FxForwardQuote>()
               let spot = points.Spot ?? spots.SpotFor(points.Time, places[points]) ?? LastSpot(mirrored)
               where spot is not null
               let rate = spot.Value + points.Points * hints.PipSizeOf(points.Pair)
               select new Outright(points.Time, pair, points.Tenor, 1 / rate, places[points]) { Spot = 1 / spot },
        ];
    }

    private static double? LastSpot(List<FxQuote> of) => of.OfType<FxSpotQuote>().MaxBy(spot => spot.Time)?.Rate;

    /// <summary>An implied spot was read nowhere.</summary>
    private OutrightPoints FromSpots(IEnumerable<FxSpotQuote> spots) =>
        new([.. spots.Select(spot => new PlacedSpot(spot, places.GetValueOrDefault(spot)))], hints, note);
}
