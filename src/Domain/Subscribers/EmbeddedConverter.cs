using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using LsvStream.Domain.Marks;
using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Subscribers;

/// <summary>Gives a value inside a bus message the JSON that it has on Kafka, whatever the bus's options.</summary>
internal abstract class EmbeddedConverter<T>(JsonTypeInfo<T> format) : JsonConverter<T>
{
    public override T? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize(ref reader, format);

    // Written raw, because the bus's writer indents, which would treble a model's size.
    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteRawValue(JsonSerializer.SerializeToUtf8Bytes(value, format), skipInputValidation: true);
}

internal sealed class EmbeddedModelConverter()
    : EmbeddedConverter<ModelDocument>(ModelJsonContext.Default.ModelDocument);

internal sealed class EmbeddedMarkConverter() : EmbeddedConverter<Mark>(MarkJsonContext.Default.Mark);

internal sealed class EmbeddedFailureConverter() : EmbeddedConverter<Failure>(MarkJsonContext.Default.Failure);
