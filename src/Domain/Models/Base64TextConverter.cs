using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace LsvStream.Domain.Models;

/// <summary>Writes base64 as it is. The usual escaping spells out every "+", which is slow on a long text.</summary>
internal sealed class Base64TextConverter : JsonConverter<string>
{
    private static readonly SearchValues<char> Alphabet =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=");

    public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.GetString();

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options)
    {
        if (value.AsSpan().ContainsAnyExcept(Alphabet))
        {
            writer.WriteStringValue(value);
            return;
        }
        var buffer = ArrayPool<byte>.Shared.Rent(value.Length + 2);
        var quoted = buffer.AsSpan(0, value.Length + 2);
        Encoding.ASCII.GetBytes(value, quoted[1..]);
        quoted[0] = quoted[^1] = (byte)'"';
        writer.WriteRawValue(quoted, skipInputValidation: true);
        ArrayPool<byte>.Shared.Return(buffer);
    }
}
