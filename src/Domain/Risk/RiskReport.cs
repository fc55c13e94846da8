using System.Collections.Immutable;
using System.Text.Json.Serialization;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Risk;

/// <summary>The risk of some trades on one model, by trade and in total.</summary>
public sealed record RiskReport
{
    /// <summary>The version of the format.</summary>
    public int SchemaVersion { get; init => field = value == 0 ? 1 : value; } = 1;

    /// <summary>The pair.</summary>
    public required CurrencyPair Pair { get; init; }

    /// <summary>The model.</summary>
    public string ModelId { get; init => field = value ?? ""; } = "";

    /// <summary>The model's sequence number.</summary>
    public long ModelSequence { get; init; }

    /// <summary>The model's status.</summary>
    public ModelStatus ModelStatus { get; init; }

    /// <summary>The latest quote time that the model used.</summary>
    [JsonConverter(typeof(UtcTimeConverter))]
    public DateTimeOffset AsOf { get; init; }

    /// <summary>The model's spot.</summary>
    public double Spot { get; init; }

    /// <summary>All the trades together.</summary>
    public required TotalRisk Total { get; init; }

    /// <summary>One for each trade, in order.</summary>
    public ImmutableArray<TradeRisk> Trades { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>Each move whose calibration failed or was in doubt.</summary>
    public ImmutableArray<string> Warnings { get; init => field = value.IsDefault ? [] : value; } = [];
}
