using System.Collections;
using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using LsvStream.Domain.Primitives;

namespace LsvStream.Domain.Settings;

/// <summary>Fills the settings from a document, noting each wrong name, wrong type, repeat and omission.</summary>
/// <remarks>The serializer stops at the first, and compiling its metadata takes longer than a calibration.</remarks>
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
        if (value.ValueKind != JsonValueKind.Object)
            return Refuse($"{path} must be an object in braces.");
        return isDictionary ? BindEntries(value, type, path) : BindSection(value, type, path);
    }

    private object? BindSection(JsonElement section, Type type, string path)
    {
        var settings = Setting.In(type);
        var names = settings.ConvertAll(setting => setting.Name);
        Dictionary<string, object?> given = [];
        foreach (var member in section.EnumerateObject())
        {
            if (Problems.Count >= MaxProblems)
                return null;
            var memberPath = Setting.PathOf(path, member.Name);
            if (settings.Find(setting => member.NameEquals(setting.Name)) is not { } setting)
                Refuse($"{memberPath} is not a setting. {Spelling.Suggest(member.Name, names)}");
            else if (!given.TryAdd(setting.Property.Name, null))
                Refuse($"{memberPath} is given twice.");
            else if (member.Value.ValueKind != JsonValueKind.Null || !setting.AllowsNull)
                given[setting.Property.Name] = Bind(member.Value, setting.Property.PropertyType, memberPath);
        }
        return Construct(type, given, path);
    }

    /// <summary>Passes what the constructor takes, and sets the rest as properties.</summary>
    private object? Construct(Type type, Dictionary<string, object?> given, string path)
    {
        object? Argument(ParameterInfo parameter)
        {
            if (given.Remove(parameter.Name!, out var value))
                return value;
            var name = JsonNamingPolicy.CamelCase.ConvertName(parameter.Name!);
            return parameter.HasDefaultValue
                ? parameter.DefaultValue
                : Refuse($"{Setting.PathOf(path, name)} is missing.");
        }

        var constructor = type.GetConstructors().Single();
        var arguments = Array.ConvertAll(constructor.GetParameters(), Argument);
        if (Problems.Count > 0)
            return null;
        var bound = constructor.Invoke(arguments);
        foreach (var (name, value) in given)
            type.GetProperty(name)!.SetValue(bound, value);
        return bound;
    }

    private IDictionary BindEntries(JsonElement entries, Type type, string path)
    {
        var keyType = type.GenericTypeArguments[0];
        var valueType = type.GenericTypeArguments[1];
        var add = type.GetMethod(nameof(ImmutableDictionary<,>.Add))!;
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
                bound = (IDictionary)add.Invoke(bound, [key, BindEntry(entry.Value, valueType, entryPath)])!;
        }
        return bound;
    }

    /// <summary>Kafka's properties are text, but YAML gives numbers and booleans, and Helm writes 1e+06.</summary>
    private object? BindEntry(JsonElement value, Type type, string path) => value.ValueKind switch
    {
        JsonValueKind.True or JsonValueKind.False when type == typeof(string) => value.GetRawText(),
        JsonValueKind.Number when type == typeof(string) && value.TryGetDecimal(out var number) =>
            (decimal.IsInteger(number) ? decimal.Truncate(number) : number).ToString(CultureInfo.InvariantCulture),
        _ => Bind(value, type, path),
    };

    private object? Key<T>(Result<T> key, string path) =>
        key.IsSuccess ? key.Value : Refuse($"In {path}, {key.Failure.Message}");

    private object? Refuse(string problem)
    {
        Problems.Add(problem);
        return null;
    }
}
