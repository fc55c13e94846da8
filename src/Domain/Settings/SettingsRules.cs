using System.Collections;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json;

namespace LsvStream.Domain.Settings;

/// <summary>Runs the validation attributes and <see cref="IValidatableObject"/> checks of every section.</summary>
internal static class SettingsRules
{
    public static IEnumerable<string> Problems(object? value, string path) => value switch
    {
        IDictionary entries => entries.Keys.Cast<object>()
            .OrderBy(key => key.ToString(), StringComparer.Ordinal)
            .SelectMany(key => Problems(entries[key], Setting.PathOf(path, $"{key}"))),
        not null when Setting.IsSection(value.GetType()) => SectionProblems(value, path),
        _ => [],
    };

    private static IEnumerable<string> SectionProblems(object section, string path)
    {
        foreach (var (name, property) in Setting.In(section.GetType()))
        {
            var value = property.GetValue(section);
            var settingPath = Setting.PathOf(path, name);
            var rules = property.GetCustomAttributes<ValidationAttribute>();
            foreach (var rule in rules.Where(rule => !rule.IsValid(value)))
            {
                yield return rule is RangeAttribute { ErrorMessage: null } range
                    ? $"{settingPath} is {value}, but must be from {range.Minimum} to {range.Maximum}."
                    : Describe(rule.FormatErrorMessage(settingPath), settingPath);
            }
            foreach (var problem in Problems(value, settingPath))
                yield return problem;
        }
        foreach (var result in (section as IValidatableObject)?.Validate(new(section)) ?? [])
        {
            var member = result.MemberNames.Select(JsonNamingPolicy.CamelCase.ConvertName).FirstOrDefault();
            var memberPath = member is null ? path : Setting.PathOf(path, member);
            yield return Describe(result.ErrorMessage ?? "is not valid.", memberPath);
        }
    }

    /// <summary>Puts the path before a message, which is either a sentence or the rest of one.</summary>
    private static string Describe(string message, string path) =>
        message.Contains(path, StringComparison.Ordinal) ? message
        : message is [>= 'a' and <= 'z', ..] ? $"{path} {message}"
        : $"{path}: {message}";
}
