using System.Buffers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;

namespace LsvStream.Domain.Controls;

/// <summary>Reads and writes controls.</summary>
internal static class ControlJson
{
    /// <summary>Small, since every snapshot of a pair carries the pair's controls.</summary>
    public const int MaxBytes = 8192;

    private const int MaxDepth = 8;

    public static byte[] Serialize(Control control)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
            Write(writer, control);
        return buffer.WrittenSpan.ToArray();
    }

    public static Result<Control> Parse(ReadOnlySpan<byte> json)
    {
        if (json.Length > MaxBytes)
            return Failure.BadInput($"A control may take at most {MaxBytes} bytes, but this has {json.Length}.");
        if (json.StartsWith(Encoding.UTF8.Preamble))
            json = json[Encoding.UTF8.Preamble.Length..];
        try
        {
            var options = new JsonDocumentOptions { MaxDepth = MaxDepth, AllowDuplicateProperties = false };
            return ControlReader.Read(JsonElement.Parse(json, options));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return Failure.BadInput($"The control is not valid JSON: {UserText.Quote(error.Message, 200)}");
        }
    }

    public static void Write(Utf8JsonWriter writer, Control control)
    {
        writer.WriteStartObject();
        writer.WriteString("id", control.Id);
        writer.WriteString("type", EnumWords<ControlType>.Of(control.Type));
        if (control is PairControl { Pair: var pair })
            writer.WriteString("pair", pair.ToString());
        switch (control)
        {
            case VoidSpot voided:
                writer.WriteString("from", voided.From.UtcDateTime);
                writer.WriteString("to", voided.To.UtcDateTime);
                break;
            case ChangeSettings change:
                writer.WritePropertyName("settings");
                writer.WriteRawValue(change.SettingsJson);
                break;
            case OverrideQuote overriding:
                WriteWithoutTime(writer, overriding.Quote);
                break;
            case WithdrawQuote withdrawal:
                Write(writer, withdrawal.Instruments);
                break;
        }
        writer.WriteString("by", control.By);
        writer.WriteString("reason", control.Reason);
        writer.WriteEndObject();
    }

    private static void WriteWithoutTime(Utf8JsonWriter writer, Quote quote)
    {
        writer.WriteStartObject("quote");
        foreach (var field in JsonElement.Parse(QuoteJson.Serialize(quote)).EnumerateObject())
        {
            if (!field.NameEquals("time"))
                field.WriteTo(writer);
        }
        writer.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter writer, InstrumentFilter filter)
    {
        var pattern = filter.Pattern;
        writer.WriteStartObject("quote");
        writer.WriteString("type", EnumWords<QuoteType>.Of(pattern.Type));
        if (pattern.Pair == default)
            writer.WriteString("currency", pattern.Currency.ToString());
        else
            writer.WriteString("pair", pattern.Pair.ToString());
        if (filter.HasTenor)
            writer.WriteString("tenor", pattern.Tenor.ToString());
        if (filter.HasPillar)
            writer.WriteString("pillar", pattern.Pillar.ToString());
        if (pattern.Strike is { } strike)
            writer.WriteNumber("strike", strike);
        writer.WriteEndObject();
    }
}

/// <summary>Lets a control be part of another message.</summary>
internal sealed class ControlConverter : JsonConverter<Control>
{
    public override Control Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var control = ControlReader.Read(JsonElement.ParseValue(ref reader));
        return control.IsSuccess ? control.Value : throw new JsonException(control.Failure.Message);
    }

    public override void Write(Utf8JsonWriter writer, Control value, JsonSerializerOptions options) =>
        ControlJson.Write(writer, value);
}
