using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace LsvStream.Domain.Models;

/// <summary>
/// Writes numbers with few decimals from their digits. A model has thousands, and the general search is slow.
/// </summary>
internal sealed class ShortDecimalsConverter : JsonConverter<ImmutableArray<double>>
{
    private const int Places = 10;
    private const double Scale = 1e10;

    /// <summary>Below this, a number has at most 15 digits in units of the last place, so they are exact.</summary>
    private const double Largest = 1e5;
    private const int LongestText = 20;

    public override ImmutableArray<double> Read(
        ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
            throw new JsonException();
        var values = ImmutableArray.CreateBuilder<double>();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            values.Add(reader.GetDouble());
        return values.ToImmutable();
    }

    public override void Write(Utf8JsonWriter writer, ImmutableArray<double> value, JsonSerializerOptions options)
    {
        Span<byte> buffer = stackalloc byte[LongestText];
        writer.WriteStartArray();
        foreach (var number in value)
        {
            var units = Math.Round(number * Scale);
            if (number is > 0 and < Largest && units / Scale == number)
                writer.WriteRawValue(Digits((ulong)units, buffer), skipInputValidation: true);
            else
                writer.WriteNumberValue(number);
        }
        writer.WriteEndArray();
    }

    /// <summary>Fills the end of <paramref name="buffer"/> with units / 10¹⁰, without trailing zeros.</summary>
    private static Span<byte> Digits(ulong units, Span<byte> buffer)
    {
        var at = buffer.Length;
        var places = Places;
        for (; places > 0 && units % 10 == 0; places--)
            units /= 10;
        for (; units > 0 || places >= 0; units /= 10)
        {
            buffer[--at] = (byte)('0' + units % 10);
            if (--places == 0)
                buffer[--at] = (byte)'.';
        }
        return buffer[at..];
    }
}
