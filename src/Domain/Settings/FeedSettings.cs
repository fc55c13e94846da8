using System.ComponentModel.DataAnnotations;

namespace LsvStream.Domain.Settings;

/// <summary>What Ingest holds back of a feed. A jump's limit grows with the time since the last quote.</summary>
internal sealed record FeedSettings
{
    /// <summary>The move of spot, as a share of it, that waits for confirmation.</summary>
    [Range(1e-4, 100.0)]
    public double SpotJump { get; init; } = 0.02;

    /// <summary>The move of a vol, as a share of it, that waits for confirmation.</summary>
    [Range(1e-3, 100.0)]
    public double VolJump { get; init; } = 0.3;

    /// <summary>The move of a rate, or of the carry that points imply, that waits for confirmation.</summary>
    [Range(1e-5, 100.0)]
    public double RateJump { get; init; } = 0.005;

    /// <summary>How far a quote's time may be ahead of its Kafka record's before it is distrusted.</summary>
    [Range(1, int.MaxValue)]
    public int AheadSeconds { get; init; } = 300;

    /// <summary>The trading time without a spot tick that leaves a gap in the record of spot.</summary>
    [Range(0.01, 1e6)]
    public double OutageMinutes { get; init; } = 60;

    /// <summary>The trading days by which a quote may trail the latest of its kind before it is left out.</summary>
    [Range(0.01, 1e6)]
    public double DropAfterDays { get; init; } = 10;

    /// <summary>Whether spot ticks count while the market is shut, as those of a simulation must.</summary>
    public bool OpenAtWeekends { get; init; }
}
