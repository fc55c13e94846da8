using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Conventions;

/// <summary>The local time of day at which an option expires or a rate fixes. The default is New York's.</summary>
[JsonConverter(typeof(CutConverter))]
public readonly record struct Cut : ITextValue<Cut>
{
    private static readonly TimeOnly NewYorkTime = new(10, 0);

    // Both are unset for New York, so that the default value is a usable cut.
    private readonly TimeOnly? time;
    private readonly string? zone;

    private Cut(TimeOnly time, string zone)
    {
        if (time == NewYorkTime && zone == TimeZones.NewYork)
            return;
        this.time = time;
        this.zone = zone;
    }

    /// <summary>10:00 in New York, written <c>NY</c>.</summary>
    public static Cut NewYork => default;

    /// <summary>15:00 in Tokyo, written <c>TOK</c>.</summary>
    public static Cut Tokyo => new(new(15, 0), TimeZones.Tokyo);

    private TimeOnly Time => time ?? NewYorkTime;

    private string Zone => zone ?? TimeZones.NewYork;

    /// <summary>Reads <c>NY</c>, <c>TOK</c>, or a time and an IANA zone such as <c>16:00 Europe/London</c>.</summary>
    public static Result<Cut> Parse(string? text)
    {
        var words = (text ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (words is [var name] && name.Equals("NY", StringComparison.OrdinalIgnoreCase))
            return NewYork;
        if (words is [var other] && other.Equals("TOK", StringComparison.OrdinalIgnoreCase))
            return Tokyo;
        if (words is not [var clock, var place]
            || !TimeOnly.TryParseExact(clock, "H:mm", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time))
        {
            return Failure.BadInput(
                $"{UserText.Quote(text)} is not a cut: use NY, TOK, or a time and zone such as 16:00 Europe/London.");
        }
        return TimeZones.Find(place) is { } zone
            ? new Cut(time, zone)
            : Failure.BadInput($"{UserText.Quote(place)} is not a time zone: use an IANA name such as Europe/London.");
    }

    /// <summary>The instant of the cut on a date, with the zone's summer time.</summary>
    public DateTimeOffset On(DateOnly date) => TimeZones.At(date, Time, Zone);

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() =>
        this == NewYork ? "NY"
        : this == Tokyo ? "TOK"
        : string.Create(CultureInfo.InvariantCulture, $"{Time:HH:mm} {Zone}");
}

/// <summary>Writes a cut as text. Reads that, or an object with <c>time</c> and <c>zone</c>.</summary>
internal sealed class CutConverter : JsonConverter<Cut>
{
    public static Result<Cut> Read(JsonElement value) => Cut.Parse(value.ValueKind switch
    {
        JsonValueKind.String => value.GetString(),
        JsonValueKind.Object when value.GetPropertyCount() == 2
            && value.TryGetProperty("time", out var time)
            && value.TryGetProperty("zone", out var zone) => $"{time} {zone}",
        _ => value.GetRawText(),
    });

    public override Cut Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var cut = Read(JsonElement.ParseValue(ref reader));
        return cut.IsSuccess ? cut.Value : throw new JsonException(cut.Failure.Message);
    }

    public override void Write(Utf8JsonWriter writer, Cut value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}
