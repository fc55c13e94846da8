using LsvStream.Domain.Markets;

namespace LsvStream.Ingest.Folding;

/// <summary>What Ingest keeps of a pair beside its standing quotes.</summary>
internal sealed class FoldedPair(MarketSnapshot? published)
{
    public SpotHistory Spots { get; } = new(published?.SpotExtremes ?? []);

    /// <summary>The snapshot last given out; null for a new pair.</summary>
    public MarketSnapshot? Published { get; private set; } = published;

    /// <summary>Notes the snapshot as given out. False if it says nothing new, as after a replay.</summary>
    public bool Publish(MarketSnapshot snapshot)
    {
        if (Published is { } last && last.Quotes.SequenceEqual(snapshot.Quotes)
            && PointsOf(last).SequenceEqual(PointsOf(snapshot)))
            return false;
        Published = snapshot;
        return true;
    }

    private static IEnumerable<SpotPoint> PointsOf(MarketSnapshot snapshot) =>
        snapshot.SpotExtremes.SelectMany(day => day.Highs.Concat(day.Lows));
}
