using System.Collections.Immutable;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Quotes;

/// <summary>Reads and writes quote messages: one quote, or an array of quotes that take effect together.</summary>
internal static class QuoteJson
{
    public const int MaxBytes = 1 << 20;
    public const int MaxDepth = 16;
    public const int MaxQuotes = 10_000;

    public static byte[] Serialize(Quote quote) =>
        JsonSerializer.SerializeToUtf8Bytes(quote, QuoteJsonContext.Default.Quote);

    public static byte[] Serialize(ImmutableArray<Quote> quotes) =>
        JsonSerializer.SerializeToUtf8Bytes(quotes, QuoteJsonContext.Default.ImmutableArrayQuote);

    /// <summary>Reads one message and checks it by <see cref="QuoteRules"/>. One bad quote fails it all.</summary>
    public static Result<ImmutableArray<Quote>> Parse(ReadOnlySpan<byte> json)
    {
        if (json.Length > MaxBytes)
            return Failure.BadInput($"The message has {json.Length} bytes; the limit is {MaxBytes}.");
        if (json.StartsWith(Encoding.UTF8.Preamble))
            json = json[Encoding.UTF8.Preamble.Length..];
        if (json.Trim(" \t\r\n"u8).IsEmpty)
            return Failure.BadInput("The message is empty.");
        var reader = new Utf8JsonReader(json, new JsonReaderOptions { MaxDepth = MaxDepth });
        try
        {
            reader.Read();
            var quotes = reader.TokenType == JsonTokenType.StartArray ? ReadArray(ref reader) : ReadOne(ref reader);
            // Reading past the end throws if anything but white space follows.
            if (quotes.IsSuccess)
                reader.Read();
            return quotes;
        }
        catch (JsonException error)
        {
            return Failure.BadInput(reader.CurrentDepth >= MaxDepth - 1
                ? $"The message is nested too deeply; the limit is {MaxDepth} levels."
                : $"The message is not valid JSON at byte {error.BytePositionInLine + 1} "
                    + $"of its line {error.LineNumber + 1}.");
        }
        catch (InvalidOperationException)
        {
            return Failure.BadInput("The message holds a string that is not valid UTF-8.");
        }
    }

    private static Result<ImmutableArray<Quote>> ReadOne(ref Utf8JsonReader reader)
    {
        var quote = QuoteJsonReader.Read(ref reader);
        return quote.IsSuccess ? ImmutableArray.Create(quote.Value) : quote.Failure;
    }

    private static Result<ImmutableArray<Quote>> ReadArray(ref Utf8JsonReader reader)
    {
        var quotes = ImmutableArray.CreateBuilder<Quote>();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            if (quotes.Count == MaxQuotes)
                return Failure.BadInput($"The message has more than {MaxQuotes} quotes.");
            var quote = QuoteJsonReader.Read(ref reader);
            if (!quote.IsSuccess)
                return Failure.BadInput($"Quote {quotes.Count + 1} of the array: {quote.Failure.Message}");
            quotes.Add(quote.Value);
        }
        return quotes.Count > 0 ? quotes.DrainToImmutable() : Failure.BadInput("The message is an empty array.");
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    Converters = [typeof(UtcTimeConverter)])]
[JsonSerializable(typeof(ImmutableArray<Quote>))]
internal sealed partial class QuoteJsonContext : JsonSerializerContext;
