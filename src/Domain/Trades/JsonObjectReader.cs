using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Trades;

/// <summary>Reads one small JSON object, and words a refusal by field rather than by .NET type.</summary>
internal static class JsonObjectReader
{
    public const int MaxBytes = 128 * 1024;
    private const int MaxDepth = 16;

    /// <summary>Reads a <paramref name="noun"/> in the shape that <paramref name="shapeOf"/> picks for the object.</summary>
    public static Result<T> Read<T>(ReadOnlySpan<byte> json, string noun, Func<JsonElement, Result<JsonTypeInfo>> shapeOf)
    {
        if (json.Length > MaxBytes)
            return Failure.BadInput($"A {noun} may take at most {MaxBytes} bytes, but this has {json.Length}.");
        try
        {
            var root = JsonElement.Parse(json.StartsWith("\uFEFF"u8) ? json[3..] : json, new() { MaxDepth = MaxDepth });
            if (root.ValueKind != JsonValueKind.Object)
                return Failure.BadInput($"A {noun} must be one JSON object.");
            var shape = shapeOf(root);
            var read = shape.IsSuccess ? Bind<T>(root, shape.Value) : shape.Failure;
            var name = root.TryGetProperty("id", out var id) ? $" {UserText.Quote(id.ToString())}" : "";
            return read.IsSuccess ? read : Failure.BadInput($"{char.ToUpperInvariant(noun[0])}{noun[1..]}{name}: {read.Failure.Message}");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return Failure.BadInput($"The {noun} is not valid JSON: {UserText.Quote(error.Message, 200)}");
        }
    }

    private static Result<T> Bind<T>(JsonElement root, JsonTypeInfo shape)
    {
        var given = new Dictionary<string, JsonElement>(StringComparer.OrdinalIgnoreCase);
        foreach (var field in root.EnumerateObject())
        {
            if (!given.TryAdd(field.Name, field.Value))
                return Failure.BadInput($"{UserText.Quote(field.Name)} is given twice.");
        }
        if (shape.Properties.FirstOrDefault(field => field.IsRequired && !given.ContainsKey(field.Name)) is { } missing)
            return Failure.BadInput($"'{missing.Name}' is missing: give {Describe(missing.PropertyType)}.");
        try
        {
            return (T)root.Deserialize(shape)!;
        }
        catch (Exception error) when (error is JsonException or ArgumentException)
        {
            var name = (error as JsonException)?.Path?.Split('.', '[').ElementAtOrDefault(1);
            return Failure.BadInput(
                shape.Properties.FirstOrDefault(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } bad
                    ? $"'{bad.Name}' is {UserText.Quote(given[bad.Name].ToString())}, but must be {Describe(bad.PropertyType)}."
                    : UserText.Quote(error.Message, 200));
        }
    }

    private static string Describe(Type declared) => (Nullable.GetUnderlyingType(declared) ?? declared) switch
    {
        { IsEnum: true } type => string.Join(" or ", Enum.GetNames(type).Select(JsonNamingPolicy.CamelCase.ConvertName)),
        var type when type == typeof(double) => "a number",
        var type when type == typeof(int) => "a whole number",
        var type when type == typeof(bool) => "true or false",
        var type when type == typeof(string) => "text",
        var type when type == typeof(DateOnly) => "a date such as 2026-03-18",
        var type when type == typeof(DateTimeOffset) => "a time such as 2026-03-18T16:00:00Z",
        var type when type == typeof(Currency) => "a currency such as USD",
        var type when type == typeof(CurrencyPair) => "a currency pair such as EURUSD",
        { IsValueType: true } => "a list of dates such as [\"2026-03-18\"]",
        _ => "rates by date, such as {\"2026-03-18\":1.12}",
    };
}
