using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Publisher.Book;
using LsvStream.Publisher.Marking;

namespace LsvStream.Publisher.Api;

/// <summary>Every pair, whichever instance owns it, as the topics have it.</summary>
internal sealed class PairDirectory(ServedTables tables, TradeBook book, PairConditions conditions, TimeProvider clock)
{
    private const int MillisecondDigits = 3;

    /// <summary>Those that have a market, a model or a trade, in alphabetical order.</summary>
    public IEnumerable<CurrencyPair> Pairs() =>
        tables.Markets.Entries.Select(market => market.Pair)
            .Union(tables.Models.Entries.Select(model => model.Pair))
            .Union(book.Pairs)
            .OrderBy(pair => pair.ToString(), StringComparer.Ordinal);

    public PairSummary[] Summaries() => [.. Pairs().Select(Summarize)];

    public PairSummary Summarize(CurrencyPair pair)
    {
        var condition = conditions.Of(pair);
        var summary = new PairSummary(pair.ToString(), PairSummary.Waiting)
        {
            State = condition.Activity,
            Failure = conditions.FailureOf(pair),
            Controls = [.. condition.Controls.Select(control => control.Id)],
        };
        if (condition.Obstacle is not null || tables.Models.Find(summary.Pair) is not { Value: { } model } entry)
        {
            var obstacle = condition.IsCalibrating ? null : condition.Obstacle?.Message;
            return summary with { Failure = summary.Failure ?? obstacle };
        }
        var published = entry.Record.Timestamp;
        var latency = published - entry.Context.QuotedAt;
        return summary with
        {
            Status = model.Status == ModelStatus.Ok ? "ok" : "degraded",
            Warnings = [.. condition.Warnings, .. model.Warnings.Where(warning => warning.BearsOn is not null)],
            ModelId = model.ModelId,
            Sequence = model.Sequence,
            AsOf = model.AsOf.UtcDateTime,
            Spot = model.Spot,
            Start = model.Start,
            WorstBp = model.Fit.WorstBp,
            MeanBp = model.Fit.MeanBp,
            AgeSeconds = Math.Max(0, Math.Round((clock.GetUtcNow() - published).TotalSeconds, MillisecondDigits)),
            LatencyMs = latency is { } known ? Math.Max(0, known.TotalMilliseconds) : null,
        };
    }
}
