using LsvStream.Domain.Markets;
using LsvStream.Domain.Models;

namespace LsvStream.Publisher.Api;

/// <summary>
/// Every pair, whichever instance owns it, as the topics have it. A model is parsed only if somebody asks while it is the latest.
/// </summary>
internal sealed class PairDirectory(ServedTables tables, TimeProvider clock)
{
    /// <summary>The pairs that have a market or a model, in alphabetical order.</summary>
    public PairSummary[] Summaries() =>
    [
        .. tables.Markets.Entries.Select(market => market.Key).Union(tables.Models.Entries.Select(model => model.Key))
            .Order(StringComparer.Ordinal).Select(Summarize),
    ];

    /// <summary>Why the pair's latest market has no model; null when it has one, or nothing is known.</summary>
    private string? FailureOf(string pair) =>
        tables.Statuses.Find(pair)?.Value is { State: not PairState.Calibrated } status ? status.Reason : null;

    private PairSummary Summarize(string pair)
    {
        if (tables.Models.Find(pair) is not { Value: { } model } entry)
            return new(pair, PairSummary.Waiting) { Failure = FailureOf(pair) };
        var published = entry.Record.Timestamp;
        return new(pair, model.Status == ModelStatus.Ok ? "ok" : "degraded")
        {
            Failure = FailureOf(pair),
            ModelId = model.ModelId,
            Sequence = model.Sequence,
            AsOf = model.AsOf.UtcDateTime,
            Spot = model.Spot,
            Start = model.Start,
            WorstBp = model.Fit.WorstBp,
            MeanBp = model.Fit.MeanBp,
            AgeSeconds = Math.Max(0, Math.Round((clock.GetUtcNow() - published).TotalSeconds, 3)),
            LatencyMs = entry.Context.QuotedAt is { } quoted ? Math.Max(0, (published - quoted).TotalMilliseconds) : null,
        };
    }
}
