using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Settings;

/// <summary>
/// The share of the fitted vol of variance that a model uses: one number, or one for each of some tenors.
/// </summary>
[JsonConverter(typeof(MixingConverter))]
internal sealed record Mixing
{
    public Mixing(double flat) => Flat = flat;

    public Mixing(IEnumerable<KeyValuePair<Tenor, double>> byTenor) =>
        ByTenor = [.. byTenor.OrderBy(share => share.Key.ApproximateYears)];

    /// <summary>The share at all times, unless there are shares <see cref="ByTenor"/>.</summary>
    public double Flat { get; } = 1;

    /// <summary>Shortest first. Each holds from the tenor before up to its own, and the last for ever.</summary>
    public ImmutableArray<KeyValuePair<Tenor, double>> ByTenor { get; } = [];

    /// <summary>The share today.</summary>
    public double First => ByTenor.IsEmpty ? Flat : ByTenor[0].Value;

    public static implicit operator Mixing(double flat) => new(flat);

    public bool Equals(Mixing? other) => Flat == other?.Flat && ByTenor.SequenceEqual(other.ByTenor);

    public override int GetHashCode() => HashCode.Combine(Flat, ByTenor.Length);
}

/// <summary>Reads and writes a <see cref="Mixing"/> as a number, or as an object of numbers by tenor.</summary>
internal sealed class MixingConverter : JsonConverter<Mixing>
{
    public override Mixing Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Read(JsonElement.ParseValue(ref reader))
        ?? throw new JsonException("A mixing is a number, or numbers by tenor.");

    /// <summary>Null unless it is a number, or an object of one or more numbers under distinct tenors.</summary>
    public static Mixing? Read(JsonElement json)
    {
        if (json.ValueKind != JsonValueKind.Object)
            return Number(json) is { } flat ? new(flat) : null;
        Dictionary<Tenor, double> shares = [];
        foreach (var member in json.EnumerateObject())
        {
            var tenor = Tenor.Parse(member.Name);
            if (!tenor.IsSuccess || Number(member.Value) is not { } share || !shares.TryAdd(tenor.Value, share))
                return null;
        }
        return shares.Count > 0 ? new(shares) : null;
    }

    public override void Write(Utf8JsonWriter writer, Mixing value, JsonSerializerOptions options)
    {
        if (value.ByTenor.IsEmpty)
        {
            writer.WriteNumberValue(value.Flat);
            return;
        }
        writer.WriteStartObject();
        foreach (var (tenor, share) in value.ByTenor)
            writer.WriteNumber(tenor.ToString(), share);
        writer.WriteEndObject();
    }

    private static double? Number(JsonElement json) =>
        json.ValueKind == JsonValueKind.Number && json.TryGetDouble(out var number) && double.IsFinite(number)
            ? number
            : null;
}
