using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;

namespace LsvStream.Engine.Risk;

/// <summary>One trade's risk, in its mark's currency.</summary>
/// <remarks>A figure is null where a calibration or a price behind it failed.</remarks>
/// <param name="Mark">Its mark on the given model.</param>
/// <param name="Vega">For a rise of one vol point in each expiry's whole smile, by tenor, shortest first.</param>
/// <param name="Rates">For a rise of one basis point in all of a currency's rate quotes, by currency.</param>
/// <param name="Carry">For points that imply a basis point a year more carry; null where none are quoted.</param>
/// <param name="Models">Its value under each kind of model, calibrated to the same quotes.</param>
public sealed record TradeRisk(
    Mark Mark, ImmutableArray<Sensitivity> Vega, ImmutableArray<Sensitivity> Rates, double? Carry,
    ImmutableArray<ModelValue> Models)
{
    /// <summary>The version of the format in which <c>lsv risk</c> writes it.</summary>
    public int SchemaVersion { get; } = 1;

    internal byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, RiskJsonContext.Default.TradeRisk);
}

/// <summary>The change in a value for a move of some quotes.</summary>
/// <param name="Name">The tenor or currency that moves.</param>
/// <param name="Value">The change.</param>
public sealed record Sensitivity(string Name, double? Value);

/// <summary>A trade's value under one kind of model.</summary>
/// <param name="Model">The kind.</param>
/// <param name="Value">The value.</param>
/// <param name="StandardError">Its standard error.</param>
public sealed record ModelValue(ModelKind Model, double? Value, double? StandardError);

/// <summary>The risk of some trades.</summary>
/// <param name="Trades">One for each trade, in order.</param>
/// <param name="Warnings">What a reader should know of how it was found.</param>
public sealed record RiskReport(ImmutableArray<TradeRisk> Trades, ImmutableArray<string> Warnings);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    Converters = [typeof(UtcTimeConverter)])]
[JsonSerializable(typeof(TradeRisk))]
internal sealed partial class RiskJsonContext : JsonSerializerContext;
