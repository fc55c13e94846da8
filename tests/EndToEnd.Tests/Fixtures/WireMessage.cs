using System.Globalization;
using System.Text;
using System.Text.Json;
using Confluent.Kafka;

namespace LsvStream.EndToEnd.Tests.Fixtures;

/// <summary>A record as a subscriber in any language would see it.</summary>
internal sealed class WireMessage(ConsumeResult<string?, byte[]?> result)
{
    private JsonElement? json;

    public string? Key => result.Message.Key;

    /// <summary>Null for a tombstone.</summary>
    public byte[]? Bytes => result.Message.Value;

    public int Partition => result.Partition;

    public long Offset => result.Offset;

    public DateTime Timestamp => result.Message.Timestamp.UtcDateTime;

    public long Sequence => long.Parse(Header("lsv-sequence")!, CultureInfo.InvariantCulture);

    public JsonElement Json => json ??= JsonSerializer.Deserialize<JsonElement>(Bytes);

    /// <summary>Of a model or a mark.</summary>
    public DateTimeOffset AsOf => Json.GetProperty("asOf").GetDateTimeOffset();

    public double Number(string field) => Json.GetProperty(field).GetDouble();

    public bool HasNumber(string field, double number) =>
        Json.TryGetProperty(field, out var value) && value.GetDouble() == number;

    public string? Text(string field) => Json.TryGetProperty(field, out var value) ? value.GetString() : null;

    public string? Header(string name) =>
        result.Message.Headers.TryGetLastBytes(name, out var bytes) ? Encoding.UTF8.GetString(bytes) : null;
}
