using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Models;

/// <summary>Reads and writes model documents.</summary>
public static class ModelJson
{
    /// <summary>The document as UTF-8 JSON on one line.</summary>
    public static byte[] Serialize(ModelDocument model) =>
        JsonSerializer.SerializeToUtf8Bytes(model, ModelJsonContext.Default.ModelDocument);

    /// <summary>Reads UTF-8 JSON, ignoring fields that it does not know, and checks that it can be simulated.</summary>
    public static Result<ModelDocument> Parse(ReadOnlySpan<byte> json)
    {
        try
        {
            var model = JsonSerializer.Deserialize(json, ModelJsonContext.Default.ModelDocument)
                ?? throw new JsonException("it is null.");
            return ModelRules.Problem(model) is { } problem
                ? Failure.BadInput($"Not a usable model: {problem}.")
                : model;
        }
        catch (Exception error) when (error is JsonException or NotSupportedException)
        {
            return Failure.BadInput($"Not a model document: {error.Message}");
        }
    }

    /// <summary>Builds the serializer's metadata, which is most of what a new process has to compile.</summary>
    internal static void Prepare() => JsonSerializer.Deserialize("null"u8, ModelJsonContext.Default.ModelDocument);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectRequiredConstructorParameters = true,
    AllowOutOfOrderMetadataProperties = true,
    Converters = [typeof(UtcTimeConverter), typeof(ShortDecimalsConverter)])]
[JsonSerializable(typeof(ModelDocument))]
internal sealed partial class ModelJsonContext : JsonSerializerContext;
