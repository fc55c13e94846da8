using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace LsvStream.Domain.Settings;

/// <summary>Runs the validation attributes and <see cref="IValidatableObject"/> checks of every section.</summary>
internal static class SettingsValues
{
    public static IEnumerable<string> Problems(LsvSettings settings) => Check(settings, typeof(LsvSettings), "");

    private static IEnumerable<string> Check(object? value, Type declared, string path)
    {
        var type = SettingsJson.Options.GetTypeInfo(Nullable.GetUnderlyingType(declared) ?? declared);
        return (type.Kind, value) switch
        {
            (JsonTypeInfoKind.Object, not null) => CheckSection(value, type, path),
            (JsonTypeInfoKind.Dictionary, IDictionary entries) => entries.Keys.Cast<object>()
                .OrderBy(key => key.ToString(), StringComparer.Ordinal)
                .SelectMany(key => Check(entries[key], type.ElementType!, SettingsJson.PathOf(path, $"{key}"))),
            (JsonTypeInfoKind.Enumerable, IEnumerable items) =>
                items.Cast<object>().SelectMany((item, index) => Check(item, type.ElementType!, $"{path}[{index}]")),
            _ => [],
        };
    }

    private static IEnumerable<string> CheckSection(object section, JsonTypeInfo type, string path)
    {
        foreach (var setting in SettingsJson.SettingsOf(type))
        {
            var (value, settingPath) = (setting.Get!(section), SettingsJson.PathOf(path, setting.Name));
            var rules = setting.AttributeProvider?.GetCustomAttributes(typeof(ValidationAttribute), true) ?? [];
            foreach (var rule in rules.Cast<ValidationAttribute>().Where(rule => !rule.IsValid(value)))
            {
                yield return rule is RangeAttribute { ErrorMessage: null, MinimumIsExclusive: false } range
                    ? $"{settingPath} is {value}, but must be from {range.Minimum} to {range.Maximum}."
                    : Describe(rule.FormatErrorMessage(settingPath), settingPath);
            }
            foreach (var problem in Check(value, setting.PropertyType, settingPath))
                yield return problem;
        }
        foreach (var result in (section as IValidatableObject)?.Validate(new(section)) ?? [])
        {
            var member = result.MemberNames.Select(JsonNamingPolicy.CamelCase.ConvertName).FirstOrDefault();
            var where = member is null ? path : SettingsJson.PathOf(path, member);
            yield return Describe(result.ErrorMessage ?? "is not valid.", where);
        }
    }

    /// <summary>Puts the path before a message, which is either a sentence or the rest of one.</summary>
    private static string Describe(string message, string path) =>
        message.Contains(path, StringComparison.Ordinal) ? message
        : message is [>= 'a' and <= 'z', ..] ? $"{path} {message}"
        : $"{path}: {message}";
}
