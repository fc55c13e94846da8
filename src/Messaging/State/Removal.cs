using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Messaging.State;

/// <summary>Says that a key was removed by a tombstone that could not reach all its values.</summary>
/// <param name="Topic">The topic's name after the prefix.</param>
/// <param name="Key">The key.</param>
/// <param name="Through">The timestamp of the latest value that was left behind, in Unix milliseconds.</param>
internal sealed record Removal(string Topic, string Key, long Through)
{
    /// <summary>With the time in it, a late copy of one removal cannot replace a later removal.</summary>
    [JsonIgnore]
    public string Id => $"{Topic}/{Through}/{Key}";

    public static byte[] Serialize(Removal removal) =>
        JsonSerializer.SerializeToUtf8Bytes(removal, RemovalJsonContext.Default.Removal);

    public static Result<Removal> Parse(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonSerializer.Deserialize(json, RemovalJsonContext.Default.Removal)
                ?? throw new JsonException("it is null.");
        }
        catch (JsonException error)
        {
            return Failure.BadInput($"Not a removal: {error.Message}");
        }
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Removal))]
internal sealed partial class RemovalJsonContext : JsonSerializerContext;
