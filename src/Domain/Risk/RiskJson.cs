using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;

namespace LsvStream.Domain.Risk;

/// <summary>Reads and writes risk.</summary>
public static class RiskJson
{
    /// <summary>The report as UTF-8 JSON on one line.</summary>
    public static byte[] Serialize(RiskReport report) =>
        JsonSerializer.SerializeToUtf8Bytes(report, RiskJsonContext.Default.RiskReport);

    /// <summary>One trade's risk as UTF-8 JSON on one line.</summary>
    public static byte[] Serialize(TradeRisk risk) =>
        JsonSerializer.SerializeToUtf8Bytes(risk, RiskJsonContext.Default.TradeRisk);

    /// <summary>Reads a report from UTF-8 JSON, ignoring fields that it does not know.</summary>
    public static Result<RiskReport> Parse(ReadOnlySpan<byte> json) =>
        JsonObjectReader.Read<RiskReport>(json, "risk report", _ => RiskJsonContext.Default.RiskReport);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectRequiredConstructorParameters = true,
    Converters = [typeof(UtcTimeConverter)])]
[JsonSerializable(typeof(RiskReport))]
internal sealed partial class RiskJsonContext : JsonSerializerContext;
