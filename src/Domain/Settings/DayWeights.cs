using System.Collections.Immutable;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Serialization;
using LsvStream.Domain.Clocks;

namespace LsvStream.Domain.Settings;

/// <summary>The variance of a day, as a multiple of an ordinary weekday's. Null means the default.</summary>
internal sealed record DayWeights : IValidatableObject
{
    /// <summary>Markets are shut, but news is not: they open on Monday with a gap.</summary>
    public const double DefaultWeekend = 0.1;

    /// <summary>FX trades through one centre's holiday.</summary>
    public const double DefaultHoliday = 1;

    // Every model carries them.
    private const int MaxDates = 1000;

    [Range(0.0, ClockRules.MaxWeight)]
    public double? Weekend { get; init; }

    /// <summary>A weekday on which either currency's centre is closed.</summary>
    [Range(0.0, ClockRules.MaxWeight)]
    public double? Holiday { get; init; }

    /// <summary>Events. A date's weight replaces that of a weekday, weekend or holiday.</summary>
    public WeightsByDate? Dates { get; init; }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        var days = Dates?.Days ?? [];
        if (days.Length > MaxDates)
            yield return new($"has {days.Length} dates, but may have {MaxDates} at most.", ["dates"]);
        foreach (var (date, weight) in days.Where(day => !ClockRules.IsWeight(day.Weight)))
            yield return new($"has {weight} for {date:O}, but must be from 0 to {ClockRules.MaxWeight}.", ["dates"]);
    }
}

/// <summary>Weights in order of date. They compare by content, so that settings which hold them do too.</summary>
[JsonConverter(typeof(WeightsByDateConverter))]
internal readonly record struct WeightsByDate(ImmutableArray<WeightedDay> Days)
{
    public bool Equals(WeightsByDate other) => Days.AsSpan().SequenceEqual(other.Days.AsSpan());

    public override int GetHashCode() => Days.AsSpan().Length;
}

/// <summary>Reads and writes <see cref="WeightsByDate"/> as an object whose names are ISO dates.</summary>
internal sealed class WeightsByDateConverter : JsonConverter<WeightsByDate>
{
    public override WeightsByDate Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
            throw new JsonException("Weights by date must be in an object.");
        SortedDictionary<DateOnly, double> weights = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            var date = DateSetConverter.ReadDate(ref reader);
            if (!reader.Read() || reader.TokenType != JsonTokenType.Number || !weights.TryAdd(date, reader.GetDouble()))
                throw new JsonException($"{date:O} must have one weight, a number.");
        }
        return new([.. weights.Select(day => new WeightedDay(day.Key, day.Value))]);
    }

    public override void Write(Utf8JsonWriter writer, WeightsByDate value, JsonSerializerOptions options)
    {
        writer.WriteStartObject();
        foreach (var (date, weight) in value.Days)
            writer.WriteNumber($"{date:O}", weight);
        writer.WriteEndObject();
    }
}
