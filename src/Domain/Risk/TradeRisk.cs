using System.Collections.Immutable;
using System.Text.Json.Serialization;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Settings;

namespace LsvStream.Domain.Risk;

/// <summary>One trade's risk, in its mark's currency.</summary>
public sealed record TradeRisk : RiskFigures
{
    /// <summary>The version of the format.</summary>
    [JsonPropertyOrder(-2)]
    public int SchemaVersion { get; init => field = value == 0 ? 1 : value; } = 1;

    /// <summary>Its mark on the model, with its delta, gamma and theta.</summary>
    [JsonPropertyOrder(-1)]
    public required Mark Mark { get; init; }

    /// <summary>Its value under each kind of model, calibrated to the same quotes; empty unless asked for.</summary>
    public ImmutableArray<ModelValue> Models { get; init => field = value.IsDefault ? [] : value; } = [];
}

/// <summary>A trade's value under one kind of model.</summary>
/// <param name="Model">The kind.</param>
/// <param name="Value">Null if that calibration or price failed.</param>
/// <param name="StandardError">The value's error.</param>
public sealed record ModelValue(ModelKind Model, double? Value = null, double? StandardError = null);
