using System.Collections.Immutable;
using System.ComponentModel.DataAnnotations;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Settings;

/// <summary>Limits and pacing of the roles.</summary>
internal sealed record ServiceSettings
{
    /// <summary>The only pairs that Ingest takes quotes for. Empty means any pair.</summary>
    public ImmutableArray<CurrencyPair> OnlyPairs { get; init; } = [];

    /// <summary>The most pairs, and the most currencies, that Ingest holds.</summary>
    [Range(1, 2000)]
    public int MaxPairs { get; init; } = 256;

    /// <summary>The most instruments that Ingest holds for one pair or one currency.</summary>
    [Range(1, 1500)]
    public int MaxInstruments { get; init; } = 1000;

    /// <summary>How far ahead of the clock a quote's time may be. One day admits a file dated today.</summary>
    [Range(0, int.MaxValue)]
    public int MaxClockLeadSeconds { get; init; } = 86_400;

    /// <summary>The most that a process keeps in memory of one compacted topic.</summary>
    [Range(1, 65_536)]
    public int MaxTopicMegabytes { get; init; } = 256;

    /// <summary>How many pairs calibrate at once. Default: half the cores, and at least two.</summary>
    [Range(1, 256)]
    public int? CalibrationWorkers { get; init; }

    /// <summary>The most models a second for one pair. Null means as many as the calibrator can make.</summary>
    [Range(0.05, 1000)]
    public double? MaxModelsPerSecond { get; init; }

    /// <summary>How long quotes may wait for Ingest, or a market for its marks, before an alarm is raised.</summary>
    [Range(3, 86_400)]
    public int StallSeconds { get; init; } = 20;

    /// <summary>Whether <c>lsv run</c> rehearses calibration and pricing before it takes pairs.</summary>
    public bool WarmUp { get; init; } = true;
}
