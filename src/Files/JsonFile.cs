using System.Text;
using System.Text.Json;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Trades;

namespace LsvStream.Files;

/// <summary>
/// Reads JSON and JSON Lines alike: any run of quotes, trades and fixings, bare, in arrays, or in an object's
/// <c>quotes</c> or <c>trades</c> list, as in a market snapshot. The quotes of one array take effect together.
/// </summary>
internal sealed class JsonFile(string name, byte[] json, InputCollector input)
{
    private static readonly JsonReaderOptions Options = new()
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = QuoteJson.MaxDepth,
    };

    private int countedTo;
    private Place place = new(name, 1);

    private enum Shape
    {
        Quote,
        Trade,
        Fixing,
        Lists,
        Settings,
    }

    public static void Read(string name, string text, InputCollector input) =>
        new JsonFile(name, Encoding.UTF8.GetBytes(text), input).ReadAll();

    private void ReadAll()
    {
        var reader = new Utf8JsonReader(json, Options);
        var insideValue = false;
        try
        {
            for (; reader.Read(); insideValue = false)
            {
                insideValue = true;
                ReadValue(ref reader);
                input.EndMessage();
            }
        }
        catch (JsonException error)
        {
            var at = new Place(name, (int)(error.LineNumber ?? 0) + 1);
            if (reader.CurrentDepth >= Options.MaxDepth - 1)
                throw at.Error($"The JSON is nested more than {Options.MaxDepth} deep.");
            var start = insideValue && at != place ? $", in or after the value that starts on line {place.Line}" : "";
            throw at.Error($"Not valid JSON at column {error.BytePositionInLine + 1}{start}.");
        }
        catch (InvalidOperationException)
        {
            throw place.Error("A string holds an escape that is not valid Unicode.");
        }
    }

    private void ReadValue(ref Utf8JsonReader reader)
    {
        var start = (int)reader.TokenStartIndex;
        place = place with { Line = place.Line + json.AsSpan(countedTo..start).Count((byte)'\n') };
        countedTo = start;
        if (reader.TokenType == JsonTokenType.StartArray)
        {
            while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                ReadValue(ref reader);
            input.EndMessage();
        }
        else if (reader.TokenType == JsonTokenType.StartObject)
            ReadObject(ref reader);
        else
            throw place.Error("Expected a quote or a trade, each a JSON object.");
    }

    private void ReadObject(ref Utf8JsonReader reader)
    {
        switch (ShapeOf(reader))
        {
            case Shape.Quote:
                var fields = QuoteJsonReader.ReadFields(ref reader);
                fields.Time ??= input.HintedTime();
                input.Add(place.Take(fields.ToQuote()), place);
                break;
            case Shape.Trade:
                input.Add(place.Take(TradeJson.Parse(TakeText(ref reader))), place);
                break;
            case Shape.Fixing:
                input.Add(place.Take(FixingJson.Parse(TakeText(ref reader))));
                break;
            case Shape.Lists:
                while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
                {
                    if (IsList(ref reader) && reader.Read())
                        ReadValue(ref reader);
                    else
                        reader.Skip();
                }
                break;
            default:
                throw place.Error("This looks like a settings file. Pass it with --config.");
        }
    }

    /// <summary>Looks ahead on a copy of the reader.</summary>
    private static Shape ShapeOf(Utf8JsonReader reader)
    {
        var typed = (Shape?)null;
        var guess = Shape.Quote;
        for (; reader.Read() && reader.TokenType == JsonTokenType.PropertyName; reader.Skip())
        {
            if (reader.ValueTextEquals("product"u8) || reader.ValueTextEquals("notional"u8))
                guess = Shape.Trade;
            else if (IsList(ref reader))
                guess = Shape.Lists;
            else if (reader.ValueTextEquals("pairs"u8) || reader.ValueTextEquals("currencies"u8))
                guess = Shape.Settings;
            else if (reader.ValueTextEquals("type"u8) && reader.Read() && reader.TokenType == JsonTokenType.String)
                typed = reader.ValueTextEquals(Fixing.TypeName) ? Shape.Fixing
                    : EnumWords<QuoteType>.Parse(reader.GetString()).IsSuccess ? Shape.Quote : null;
        }
        return typed ?? guess;
    }

    private static bool IsList(ref Utf8JsonReader reader) =>
        reader.ValueTextEquals("quotes"u8) || reader.ValueTextEquals("trades"u8);

    /// <summary>The object as strict JSON, without the comments and trailing commas that a file may have.</summary>
    private static byte[] TakeText(ref Utf8JsonReader reader)
    {
        using var text = new MemoryStream();
        using (var writer = new Utf8JsonWriter(text))
            JsonElement.ParseValue(ref reader).WriteTo(writer);
        return text.ToArray();
    }
}
