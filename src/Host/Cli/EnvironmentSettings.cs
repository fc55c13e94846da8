using System.Collections;
using System.Text.Json;
using System.Text.Json.Nodes;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Settings;

namespace LsvStream.Host.Cli;

/// <summary>
/// Settings from variables such as <c>LSV__kafka__topicPrefix</c>, whose names match in any letter case.
/// </summary>
internal static class EnvironmentSettings
{
    private const string Prefix = "LSV__";
    private const string Separator = "__";

    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <summary>
    /// A valid settings file, if there is one, with the variables laid over it; null when none is set.
    /// </summary>
    public static LsvSettings? Overlay(byte[]? fileJson, IDictionary environment)
    {
        var names = environment.Keys.OfType<string>()
            .Where(name => name.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase))
            .Order(StringComparer.Ordinal).ToList();
        if (names.Count == 0)
            return null;
        var root = fileJson is null ? [] : JsonNode.Parse(fileJson, documentOptions: Lenient)!.AsObject();
        foreach (var name in names)
            Set(root, typeof(LsvSettings), name[Prefix.Length..].Split(Separator), $"{environment[name]}");
        var settings = SettingsJson.Parse(JsonSerializer.SerializeToUtf8Bytes(root));
        return settings.IsSuccess
            ? settings.Value
            : throw new FailureException(
                Failure.BadInput($"In the {Prefix} environment variables: {settings.Failure.Message}"));
    }

    /// <summary>A name that is no setting is written as it stands, for <see cref="SettingsJson"/> to refuse.</summary>
    private static void Set(JsonObject section, Type sectionType, ReadOnlySpan<string> path, string text)
    {
        var given = path[0];
        bool Matches(string name) => name.Equals(given, StringComparison.OrdinalIgnoreCase);
        var setting = Setting.IsSection(sectionType) ? Setting.In(sectionType).Find(each => Matches(each.Name)) : null;
        var key = setting?.Name ?? section.Select(entry => entry.Key).FirstOrDefault(Matches) ?? given;
        var type = setting?.Property.PropertyType ?? sectionType.GenericTypeArguments.LastOrDefault() ?? typeof(string);
        if (path.Length == 1 || path.Length > SettingsJson.MaxDepth)
            section[key] = type == typeof(string) ? text : JsonOrText(text);
        else
            Set((section[key] as JsonObject ?? (section[key] = new JsonObject()))!.AsObject(), type, path[1..], text);
    }

    private static JsonNode? JsonOrText(string text)
    {
        try
        {
            return JsonNode.Parse(text, documentOptions: new() { AllowDuplicateProperties = false });
        }
        catch (JsonException)
        {
            return text;
        }
    }
}
