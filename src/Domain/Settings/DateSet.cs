using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace LsvStream.Domain.Settings;

/// <summary>Dates that compare by content, so that settings which hold them do too.</summary>
[JsonConverter(typeof(DateSetConverter))]
internal sealed record DateSet
{
    private readonly DateOnly[] dates;

    public DateSet(params IEnumerable<DateOnly> dates) => this.dates = [.. dates.Distinct().Order()];

    public IReadOnlyList<DateOnly> Dates => dates;

    public bool Contains(DateOnly date) => dates.AsSpan().BinarySearch(date) >= 0;

    public bool Equals(DateSet? other) => other is not null && dates.AsSpan().SequenceEqual(other.dates);

    public override int GetHashCode() => dates.Length == 0 ? 0 : HashCode.Combine(dates.Length, dates[0], dates[^1]);
}

/// <summary>Reads and writes a <see cref="DateSet"/> as an array of ISO dates.</summary>
internal sealed class DateSetConverter : JsonConverter<DateSet>
{
    public override DateSet Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
            throw new JsonException("Dates must be in an array.");
        List<DateOnly> dates = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            dates.Add(ReadDate(ref reader));
        return new(dates);
    }

    public static DateOnly ReadDate(ref Utf8JsonReader reader)
    {
        var text = reader.TokenType is JsonTokenType.String or JsonTokenType.PropertyName ? reader.GetString() : null;
        return DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : throw new JsonException("A date must be written like 2025-12-31.");
    }

    public override void Write(Utf8JsonWriter writer, DateSet value, JsonSerializerOptions options)
    {
        writer.WriteStartArray();
        foreach (var date in value.Dates)
            writer.WriteStringValue(date.ToString("O", CultureInfo.InvariantCulture));
        writer.WriteEndArray();
    }
}
