using System.Text.Json;
using System.Text.Json.Serialization;

namespace LsvStream.Domain.Primitives;

/// <summary>A value that is written as one short string.</summary>
internal interface ITextValue<TSelf>
    where TSelf : ITextValue<TSelf>
{
    static abstract Result<TSelf> Parse(string? text);
}

/// <summary>Reads and writes an <see cref="ITextValue{TSelf}"/> as a JSON string or property name.</summary>
internal sealed class TextValueConverter<T> : JsonConverter<T>
    where T : struct, ITextValue<T>
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType is not (JsonTokenType.String or JsonTokenType.PropertyName))
            throw new JsonException($"A {typeof(T).Name} must be a string.");
        var parsed = T.Parse(reader.GetString());
        return parsed.IsSuccess ? parsed.Value : throw new JsonException(parsed.Failure.Message);
    }

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());

    public override T ReadAsPropertyName(
        ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Read(ref reader, typeToConvert, options);

    public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WritePropertyName(value.ToString()!);
}
