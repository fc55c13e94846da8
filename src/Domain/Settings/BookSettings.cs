using System.ComponentModel.DataAnnotations;

namespace LsvStream.Domain.Settings;

/// <summary>How the publisher judges and reports the book.</summary>
internal sealed record BookSettings
{
    /// <summary>How long a market may wait for its model before the marks warn.</summary>
    [Range(0.1, 1e6)]
    public double StaleModelSeconds { get; init; } = 30;

    /// <summary>The time between a pair's heartbeats.</summary>
    [Range(0.1, 3600.0)]
    public double HeartbeatSeconds { get; init; } = 5;

    /// <summary>How far a fixing may lie outside the range of spot around its day, as a share of it.</summary>
    [Range(1e-4, 100.0)]
    public double FixingTolerance { get; init; } = 0.02;

    /// <summary>How many of a pair's closes are kept.</summary>
    [Range(1, 10_000)]
    public int KeptCloses { get; init; } = 30;
}
