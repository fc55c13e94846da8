using System.ComponentModel.DataAnnotations;

namespace LsvStream.Domain.Settings;

/// <summary>How much of the publisher's time goes to risk and to explaining moves.</summary>
internal sealed record RiskSettings
{
    /// <summary>Whether each pair's risk follows its marks.</summary>
    public bool Live { get; init; } = true;

    /// <summary>The least time from the end of a pair's risk, or from the publisher's start, to its next.</summary>
    [Range(0.0, 86_400.0)]
    public double IntervalSeconds { get; init; } = 10;

    /// <summary>The most of its time that the publisher may spend working out risk, over all pairs.</summary>
    [Range(0.001, 1.0)]
    public double TimeShare { get; init; } = 0.25;

    /// <summary>How long the explanation of a pair's move is served before a request makes another.</summary>
    [Range(0.0, 86_400.0)]
    public double ExplainSeconds { get; init; } = 60;
}
