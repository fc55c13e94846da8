using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Settings;

/// <summary>Holds a settings document against the settings records: names, types, repeats and omissions.</summary>
internal static class SettingsShape
{
    public static IEnumerable<string> Problems(JsonElement root) => root.ValueKind == JsonValueKind.Object
        ? Check(root, typeof(LsvSettings), "")
        : ["The settings must be a JSON object."];

    private static IEnumerable<string> Check(JsonElement value, Type declared, string path)
    {
        var type = SettingsJson.Options.GetTypeInfo(Nullable.GetUnderlyingType(declared) ?? declared);
        return (type.Kind, value.ValueKind) switch
        {
            (JsonTypeInfoKind.Object, JsonValueKind.Object) => CheckSection(value, type, path),
            (JsonTypeInfoKind.Dictionary, JsonValueKind.Object) => CheckEntries(value, type, path),
            (JsonTypeInfoKind.Enumerable, JsonValueKind.Array) =>
                value.EnumerateArray().SelectMany((item, index) => Check(item, type.ElementType!, $"{path}[{index}]")),
            (JsonTypeInfoKind.None, not JsonValueKind.Null) when IsReadable(value, type) => [],
            _ => [$"{path} must be {Expected(type)}."],
        };
    }

    private static IEnumerable<string> CheckSection(JsonElement section, JsonTypeInfo type, string path)
    {
        var settings = SettingsJson.SettingsOf(type);
        HashSet<string> given = [];
        foreach (var member in section.EnumerateObject())
        {
            var memberPath = SettingsJson.PathOf(path, member.Name);
            if (settings.Find(setting => setting.Name == member.Name) is not { } setting)
                yield return $"{memberPath} is not a setting. {Spelling.Suggest(member.Name, [.. settings.Select(s => s.Name)])}";
            else if (!given.Add(member.Name))
                yield return $"{memberPath} is given twice.";
            else if (member.Value.ValueKind != JsonValueKind.Null || !setting.IsSetNullable)
                foreach (var problem in Check(member.Value, setting.PropertyType, memberPath))
                    yield return problem;
        }
        foreach (var setting in settings.Where(setting => setting.IsRequired && !given.Contains(setting.Name)))
            yield return $"{SettingsJson.PathOf(path, setting.Name)} is missing.";
    }

    private static IEnumerable<string> CheckEntries(JsonElement entries, JsonTypeInfo type, string path)
    {
        HashSet<string> given = [];
        foreach (var entry in entries.EnumerateObject())
        {
            var entryPath = SettingsJson.PathOf(path, entry.Name);
            var key = type.KeyType == typeof(CurrencyPair) ? Canonical(CurrencyPair.Parse(entry.Name))
                : type.KeyType == typeof(Currency) ? Canonical(Currency.Parse(entry.Name))
                : entry.Name;
            if (!key.IsSuccess)
                yield return $"In {path}, {key.Failure.Message}";
            else if (!given.Add(key.Value))
                yield return $"{entryPath} is given twice.";
            else
                foreach (var problem in Check(entry.Value, type.ElementType!, entryPath))
                    yield return problem;
        }
    }

    private static Result<string> Canonical<T>(Result<T> key) => key.IsSuccess ? key.ToString() : key.Failure;

    private static bool IsReadable(JsonElement value, JsonTypeInfo type)
    {
        // The enum converter would read "spot, forward" as flags.
        if (type.Type.IsEnum && value.ValueKind == JsonValueKind.String && value.GetString()!.Contains(','))
            return false;
        try
        {
            return value.Deserialize(type) is not double number || double.IsFinite(number);
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static string Expected(JsonTypeInfo type) => type switch
    {
        { Kind: JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary } => "an object in braces",
        { Kind: JsonTypeInfoKind.Enumerable } => "a list in brackets",
        { Type.IsEnum: true } =>
            "one of " + string.Join(", ", Enum.GetNames(type.Type).Select(JsonNamingPolicy.CamelCase.ConvertName)),
        _ => type.Type.Name switch
        {
            nameof(Boolean) => "true or false",
            nameof(Int32) or nameof(Int64) => "a whole number, without quotes",
            nameof(Double) => "a number, without quotes",
            nameof(Tenor) => "a tenor, such as \"6M\" or \"5Y\"",
            nameof(DateSet) => "a list of dates, such as [\"2025-12-31\"]",
            nameof(TimeSpan) => "a duration, such as \"00:00:30\"",
            nameof(CurrencyPair) => "a currency pair, such as \"EURUSD\"",
            _ => "text in quotes",
        },
    };
}
