using System.Collections.Immutable;
using System.ComponentModel;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;

namespace LsvStream.Publisher.Api;

/// <summary>One line of the list of pairs. The figures are absent until the pair has a model.</summary>
internal sealed record PairSummary(
    string Pair,
    [property: Description("The latest model's status, ok or degraded; waiting when there is none.")] string Status)
{
    public const string Waiting = "waiting";

    [Description("Whether the marks follow the market, and if not, why.")]
    public PairActivity State { get; init; }

    [Description("Doubts that reach marks: suspect, held or stale quotes, controls, and a stopped feed or calibrator.")]
    public ImmutableArray<ModelWarning> Warnings { get; init; } = [];

    [Description("The ids of the controls that bear on the pair.")]
    public ImmutableArray<string> Controls { get; init; } = [];

    [Description("Why the latest market has no model: what is missing or what failed.")]
    public string? Failure { get; init; }

    public string? ModelId { get; init; }

    public long? Sequence { get; init; }

    [Description("The latest quote time that the model used.")]
    public DateTime? AsOf { get; init; }

    public double? Spot { get; init; }

    public ModelStart? Start { get; init; }

    [Description("The largest gap between model and market vol, in basis points.")]
    public double? WorstBp { get; init; }

    [Description("The mean gap between model and market vol, in basis points.")]
    public double? MeanBp { get; init; }

    [Description("Since the model was published.")]
    public double? AgeSeconds { get; init; }

    [Description("From the oldest quote that is new in the model reaching Kafka to the model's publication.")]
    public double? LatencyMs { get; init; }
}
