using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Marks;

/// <summary>Reads and writes totals, closes and heartbeats.</summary>
internal static class BookJson
{
    private static MarkJsonContext Formats => MarkJsonContext.Default;

    public static byte[] Serialize(BookTotals totals) =>
        JsonSerializer.SerializeToUtf8Bytes(totals, Formats.BookTotals);

    public static byte[] Serialize(ClosePart part) => JsonSerializer.SerializeToUtf8Bytes(part, Formats.ClosePart);

    public static byte[] Serialize(Heartbeat beat) => JsonSerializer.SerializeToUtf8Bytes(beat, Formats.Heartbeat);

    public static Result<BookTotals> ParseTotals(ReadOnlySpan<byte> json) => Parse(json, Formats.BookTotals, "total");

    public static Result<ClosePart> ParseClose(ReadOnlySpan<byte> json) => Parse(json, Formats.ClosePart, "close");

    public static Result<T> Parse<T>(ReadOnlySpan<byte> json, JsonTypeInfo<T> format, string noun)
    {
        try
        {
            return JsonSerializer.Deserialize(json, format) is { } value
                ? value
                : Failure.BadInput($"A {noun} must be one JSON object.");
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            return Failure.BadInput($"The {noun} cannot be read: {UserText.Quote(error.Message)}");
        }
    }
}
