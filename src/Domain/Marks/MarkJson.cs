using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Trades;

namespace LsvStream.Domain.Marks;

/// <summary>Reads and writes marks.</summary>
public static class MarkJson
{
    /// <summary>The mark as UTF-8 JSON on one line.</summary>
    public static byte[] Serialize(Mark mark) =>
        JsonSerializer.SerializeToUtf8Bytes(mark, MarkJsonContext.Default.Mark);

    /// <summary>Reads UTF-8 JSON, ignoring fields that it does not know.</summary>
    public static Result<Mark> Parse(ReadOnlySpan<byte> json) =>
        JsonObjectReader.Read<Mark>(json, "mark", _ => MarkJsonContext.Default.Mark);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectRequiredConstructorParameters = true,
    Converters = [typeof(UtcTimeConverter)])]
[JsonSerializable(typeof(Mark))]
[JsonSerializable(typeof(BookTotals))]
[JsonSerializable(typeof(ClosePart))]
[JsonSerializable(typeof(Heartbeat))]
internal sealed partial class MarkJsonContext : JsonSerializerContext;
