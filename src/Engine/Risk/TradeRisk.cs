using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;

namespace LsvStream.Engine.Risk;

/// <summary>One trade's risk, in its mark's currency. A figure is null where a calibration or a price behind it failed.</summary>
/// <param name="Mark">Its mark on the given model.</param>
/// <param name="Vega">For a rise of one vol point in each expiry's whole smile, by tenor, shortest first.</param>
/// <param name="Rates">For a rise of one basis point in all of a currency's rate quotes, by currency.</param>
/// <param name="Carry">For forward points that imply one basis point a year more carry; null where none are quoted.</param>
/// <param name="Models">Its value under each kind of model, calibrated to the same quotes.</param>
internal sealed record TradeRisk(
    Mark Mark, ImmutableArray<Sensitivity> Vega, ImmutableArray<Sensitivity> Rates, double? Carry, ImmutableArray<ModelValue> Models)
{
    public int SchemaVersion { get; } = 1;

    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, RiskJsonContext.Default.TradeRisk);
}

internal sealed record Sensitivity(string Name, double? Value);

internal sealed record ModelValue(ModelKind Model, double? Value, double? StandardError);

/// <summary>The risk of some trades, and what a reader should know of how it was found.</summary>
internal sealed record RiskReport(ImmutableArray<TradeRisk> Trades, ImmutableArray<string> Warnings);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    Converters = [typeof(UtcTimeConverter)])]
[JsonSerializable(typeof(TradeRisk))]
internal sealed partial class RiskJsonContext : JsonSerializerContext;
