using System.Text.Json;
using LsvStream.Domain.Conventions;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Settings;

/// <summary>Reads one setting's value, and says in words what it should have been.</summary>
internal static class SettingValue
{
    /// <summary>Null if the JSON is not a value of the type.</summary>
    public static object? Read(JsonElement value, Type declared)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        return value.ValueKind switch
        {
            JsonValueKind.Number when type == typeof(double) =>
                value.TryGetDouble(out var number) && double.IsFinite(number) ? number : null,
            JsonValueKind.Number when type == typeof(int) => value.TryGetInt32(out var whole) ? whole : null,
            JsonValueKind.True or JsonValueKind.False when type == typeof(bool) => value.GetBoolean(),
            JsonValueKind.String when type == typeof(string) => value.GetString(),
            JsonValueKind.String when type.IsEnum => Member(type, value.GetString()),
            JsonValueKind.String when type == typeof(Tenor) =>
                Tenor.Parse(value.GetString()) is { IsSuccess: true } tenor ? tenor.Value : null,
            _ when type == typeof(Cut) => CutConverter.Read(value) is { IsSuccess: true } cut ? cut.Value : null,
            _ when type == typeof(Mixing) => MixingConverter.Read(value),
            _ => Deserialize(value, type),
        };
    }

    public static string Expected(Type declared)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        return type.Name switch
        {
            _ when type.IsEnum =>
                "one of " + string.Join(", ", Enum.GetNames(type).Select(JsonNamingPolicy.CamelCase.ConvertName)),
            _ when type.GenericTypeArguments is [var item] => $"a list in brackets, each {Expected(item)}",
            nameof(Boolean) => "true or false",
            nameof(Int32) or nameof(Int64) => "a whole number, without quotes",
            nameof(Double) => "a number, without quotes",
            nameof(Tenor) => "a tenor, such as \"6M\" or \"5Y\"",
            nameof(Mixing) => "a number, without quotes, or numbers by tenor, such as {\"3M\": 0.7, \"1Y\": 0.5}",
            nameof(DateSet) => "a list of dates, such as [\"2025-12-31\"]",
            nameof(WeightsByDate) => "one weight for each date, such as {\"2025-03-19\": 2.5}",
            nameof(Cut) => "\"NY\", \"TOK\", or a time and an IANA zone, such as \"16:00 Europe/London\"",
            nameof(CurrencyPair) => "a currency pair, such as \"EURUSD\"",
            _ => "text in quotes",
        };
    }

    private static object? Member(Type type, string? text)
    {
        var member = Array.Find(Enum.GetNames(type), name => name.Equals(text, StringComparison.OrdinalIgnoreCase));
        return member is null ? null : Enum.Parse(type, member);
    }

    private static object? Deserialize(JsonElement value, Type type)
    {
        try
        {
            return value.Deserialize(type, SettingsJson.Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
