using System.Collections;
using System.Collections.Immutable;
using System.Text.Json;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Settings;

/// <summary>Fills the settings records from a document, noting each wrong name, wrong type, repeat and omission.</summary>
/// <remarks>The serializer would stop at the first, and compiling its metadata takes longer than a calibration.</remarks>
internal sealed class SettingsBinder
{
    public const int MaxProblems = 10;

    public List<string> Problems { get; } = [];

    /// <summary>The result means nothing if there are <see cref="Problems"/>.</summary>
    public object? Bind(JsonElement value, Type type, string path)
    {
        var isDictionary = type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ImmutableDictionary<,>);
        if (!isDictionary && !Setting.IsSection(type))
            return SettingValue.Read(value, type) ?? Refuse($"{path} must be {SettingValue.Expected(type)}.");
        return value.ValueKind != JsonValueKind.Object ? Refuse($"{path} must be an object in braces.")
            : isDictionary ? BindEntries(value, type, path)
            : BindSection(value, type, path);
    }

    private object? BindSection(JsonElement section, Type type, string path)
    {
        var settings = Setting.In(type);
        Dictionary<string, object?> given = [];
        foreach (var member in section.EnumerateObject())
        {
            if (Problems.Count >= MaxProblems)
                return null;
            var memberPath = Setting.PathOf(path, member.Name);
            if (settings.Find(setting => member.NameEquals(setting.Name)) is not { } setting)
                Refuse($"{memberPath} is not a setting. {Spelling.Suggest(member.Name, settings.ConvertAll(s => s.Name))}");
            else if (!given.TryAdd(setting.Property.Name, null))
                Refuse($"{memberPath} is given twice.");
            else if (member.Value.ValueKind != JsonValueKind.Null || !setting.AllowsNull)
                given[setting.Property.Name] = Bind(member.Value, setting.Property.PropertyType, memberPath);
        }

        var constructor = type.GetConstructors().Single();
        var arguments = Array.ConvertAll(constructor.GetParameters(), parameter =>
            given.Remove(parameter.Name!, out var value) ? value
            : parameter.HasDefaultValue ? parameter.DefaultValue
            : Refuse($"{Setting.PathOf(path, JsonNamingPolicy.CamelCase.ConvertName(parameter.Name!))} is missing."));
        if (Problems.Count > 0)
            return null;
        var bound = constructor.Invoke(arguments);
        foreach (var (name, value) in given)
            type.GetProperty(name)!.SetValue(bound, value);
        return bound;
    }

    private IDictionary BindEntries(JsonElement entries, Type type, string path)
    {
        var (keyType, valueType) = (type.GenericTypeArguments[0], type.GenericTypeArguments[1]);
        var bound = (IDictionary)type.GetField(nameof(ImmutableDictionary<,>.Empty))!.GetValue(null)!;
        foreach (var entry in entries.EnumerateObject())
        {
            if (Problems.Count >= MaxProblems)
                break;
            var entryPath = Setting.PathOf(path, entry.Name);
            var key = keyType == typeof(CurrencyPair) ? Key(CurrencyPair.Parse(entry.Name), path)
                : keyType == typeof(Currency) ? Key(Currency.Parse(entry.Name), path)
                : entry.Name;
            if (key is not null && bound.Contains(key))
                Refuse($"{entryPath} is given twice.");
            else if (key is not null)
                bound = (IDictionary)type.GetMethod("Add")!.Invoke(bound, [key, Bind(entry.Value, valueType, entryPath)])!;
        }
        return bound;
    }

    private object? Key<T>(Result<T> key, string path) => key.IsSuccess ? key.Value : Refuse($"In {path}, {key.Failure.Message}");

    private object? Refuse(string problem)
    {
        Problems.Add(problem);
        return null;
    }
}
