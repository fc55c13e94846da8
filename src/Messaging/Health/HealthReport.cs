using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace LsvStream.Messaging.Health;

/// <summary>How the service is doing, as one instance sees it.</summary>
/// <param name="Alarms">Oldest first.</param>
/// <param name="Topics">Those that this instance reads or writes.</param>
/// <param name="FeaturesOff">What is off because its optional topic does not exist.</param>
/// <param name="MarksBehindSeconds">How far each pair's marks trail its quotes. Only a publisher knows.</param>
/// <param name="QuotesWaitingSeconds">The part of that which is spent before Ingest; null if it is not known.</param>
internal sealed record HealthReport(
    ImmutableArray<Alarm> Alarms,
    ImmutableArray<TopicAccess> Topics,
    ImmutableArray<string> FeaturesOff,
    ImmutableSortedDictionary<string, double> MarksBehindSeconds,
    double? QuotesWaitingSeconds)
{
    [JsonPropertyOrder(-1)]
    public bool IsHealthy => Alarms.IsEmpty;
}

internal static class HealthJson
{
    public static byte[] Serialize(HealthReport report) =>
        JsonSerializer.SerializeToUtf8Bytes(report, HealthJsonContext.Default.HealthReport);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(HealthReport))]
internal sealed partial class HealthJsonContext : JsonSerializerContext;
