using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>Reads one small JSON object, and words a refusal by field rather than by .NET type.</summary>
internal static class JsonObjectReader
{
    public const int MaxBytes = 128 * 1024;
    private const int MaxDepth = 16;

    /// <summary>How much of the JSON library's own message is repeated, in characters.</summary>
    private const int MaxErrorLength = 200;

    private static readonly Dictionary<Type, string> Descriptions = new()
    {
        [typeof(double)] = "a number",
        [typeof(int)] = "a whole number",
        [typeof(bool)] = "true or false",
        [typeof(string)] = "text",
        [typeof(DateOnly)] = "a date such as 2026-03-18",
        [typeof(DateTimeOffset)] = "a time such as 2026-03-18T16:00:00Z",
        [typeof(Currency)] = "a currency such as USD",
        [typeof(CurrencyPair)] = "a currency pair such as EURUSD",
        [typeof(Cut)] = "NY, TOK, or a time and zone such as 16:00 Europe/London",
        [typeof(ImmutableArray<DateOnly>)] = "a list of dates such as [\"2026-03-18\"]",
        [typeof(ImmutableArray<double>)] = "a list of numbers",
        [typeof(ImmutableSortedDictionary<DateOnly, double>)] = "rates by date, such as {\"2026-03-18\":1.12}",
    };

    private static ReadOnlySpan<byte> ByteOrderMark => "\uFEFF"u8;

    /// <summary>Reads a <paramref name="noun"/> in the shape that <paramref name="shapeOf"/> picks for it.</summary>
    public static Result<T> Read<T>(
        ReadOnlySpan<byte> json, string noun, Func<JsonElement, Result<JsonTypeInfo>> shapeOf)
    {
        return ReadWith(json, noun, root =>
        {
            var shape = shapeOf(root);
            return shape.IsSuccess ? Bind<T>(root, shape.Value) : shape.Failure;
        });
    }

    /// <summary>Gives the object to <paramref name="bind"/>, and says in a refusal which object it was.</summary>
    public static Result<T> ReadWith<T>(ReadOnlySpan<byte> json, string noun, Func<JsonElement, Result<T>> bind)
    {
        if (json.Length > MaxBytes)
            return Failure.BadInput($"A {noun} may take at most {MaxBytes} bytes, but this has {json.Length}.");
        try
        {
            var text = json.StartsWith(ByteOrderMark) ? json[ByteOrderMark.Length..] : json;
            var root = JsonElement.Parse(text, new() { MaxDepth = MaxDepth });
            if (root.ValueKind != JsonValueKind.Object)
                return Failure.BadInput($"A {noun} must be one JSON object.");
            var read = bind(root);
            if (read.IsSuccess)
                return read;
            var name = root.TryGetProperty("id", out var id) ? $" {UserText.Quote(id.ToString())}" : "";
            return Failure.BadInput($"{char.ToUpperInvariant(noun[0])}{noun[1..]}{name}: {read.Failure.Message}");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            return Failure.BadInput($"The {noun} is not valid JSON: {UserText.Quote(error.Message, MaxErrorLength)}");
        }
    }

    /// <summary>The refusal of an object that gives a field twice, in any letter case.</summary>
    public static Failure? Repeated(JsonElement root)
    {
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var repeated = root.EnumerateObject().Select(field => field.Name).FirstOrDefault(name => !names.Add(name));
        return repeated is null ? null : Failure.BadInput($"{UserText.Quote(repeated)} is given twice.");
    }

    public static Result<T> Bind<T>(JsonElement root, JsonTypeInfo shape)
    {
        if (Repeated(root) is { } repeated)
            return repeated;
        var given = root.EnumerateObject()
            .ToDictionary(field => field.Name, field => field.Value, StringComparer.OrdinalIgnoreCase);
        var missing = shape.Properties.FirstOrDefault(field => field.IsRequired && !given.ContainsKey(field.Name));
        if (missing is not null)
            return Failure.BadInput($"'{missing.Name}' is missing: give {Describe(missing)}.");
        try
        {
            return (T)root.Deserialize(shape)!;
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            var name = (error as JsonException)?.Path?.Split('.', '[').ElementAtOrDefault(1);
            var bad = shape.Properties
                .FirstOrDefault(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            return Failure.BadInput(bad is null
                ? UserText.Quote(error.Message, MaxErrorLength)
                : $"'{bad.Name}' is {UserText.Quote(given[bad.Name].ToString())}, but must be {Describe(bad)}.");
        }
    }

    private static string Describe(JsonPropertyInfo field)
    {
        var type = Nullable.GetUnderlyingType(field.PropertyType) ?? field.PropertyType;
        return type.IsEnum
            ? string.Join(" or ", Enum.GetNames(type).Select(JsonNamingPolicy.CamelCase.ConvertName))
            : Descriptions.GetValueOrDefault(type, "as its schema describes");
    }
}
