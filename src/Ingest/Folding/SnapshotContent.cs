using LsvStream.Domain.Markets;

namespace LsvStream.Ingest.Folding;

/// <summary>Tells whether a snapshot says anything that the last did not.</summary>
internal static class SnapshotContent
{
    public static bool IsSame(MarketSnapshot last, MarketSnapshot next) =>
        last.Quotes.SequenceEqual(next.Quotes)
        && last.Controls.SequenceEqual(next.Controls)
        && last.Held.Select(held => held.Quote).SequenceEqual(next.Held.Select(held => held.Quote))
        && last.SpotCoverage.SequenceEqual(next.SpotCoverage)
        && PointsOf(last).SequenceEqual(PointsOf(next))
        && last.Memory is { } before && next.Memory is { } after
        && before.Spot == after.Spot
        && before.Replaced.SequenceEqual(after.Replaced)
        && before.Voided.SequenceEqual(after.Voided);

    private static IEnumerable<SpotPoint> PointsOf(MarketSnapshot snapshot) =>
        snapshot.SpotExtremes.SelectMany(day => day.AllPoints());
}
