namespace LsvStream.Messaging.Health;

/// <summary>The changes of one pair's market that have not reached its marks yet. Not thread-safe.</summary>
internal sealed class PairTrail
{
    // Past this many, a change is merged into the one before it, which can only overstate the wait.
    private const int MaxWaiting = 256;

    private readonly List<Change> markets = [];
    private readonly List<Change> models = [];
    private long calibratedThrough;

    /// <summary>Since when the oldest of them has waited; null if the marks are up to date.</summary>
    public DateTimeOffset? BehindSince =>
        models.Concat(markets).Select(change => (DateTimeOffset?)change.Since).Min();

    /// <summary>Whether it is the marks that are awaited, and not a model.</summary>
    public bool AwaitsMarks => models.Count > 0;

    public void NoteMarket(long sequence, DateTimeOffset since)
    {
        if (sequence > calibratedThrough)
            Append(markets, new(sequence, since));
    }

    /// <summary>The standing model is right for the snapshots up to that one.</summary>
    public void NoteCalibrated(long snapshot)
    {
        calibratedThrough = Math.Max(calibratedThrough, snapshot);
        markets.RemoveAll(market => market.Sequence <= snapshot);
    }

    public void NoteModel(long sequence, long snapshot, DateTimeOffset publishedAt)
    {
        var since = markets is [var oldest, ..] && oldest.Sequence <= snapshot ? oldest.Since : publishedAt;
        Append(models, new(sequence, since));
        NoteCalibrated(snapshot);
    }

    public void NoteMarked(long model) => models.RemoveAll(waiting => waiting.Sequence <= model);

    private static void Append(List<Change> waiting, Change change)
    {
        if (waiting.Count < MaxWaiting)
            waiting.Add(change);
        else
            waiting[^1] = waiting[^1] with { Sequence = change.Sequence };
    }

    private readonly record struct Change(long Sequence, DateTimeOffset Since);
}
