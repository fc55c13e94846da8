using System.Collections;
using System.CommandLine;
using LsvStream.Domain.Settings;
using LsvStream.Files;

namespace LsvStream.Host.Cli;

/// <summary><c>--config</c>, which every command takes.</summary>
internal static class SettingsOption
{
    public const string FileVariable = "LSV_CONFIG";

    private const string Name = "--config";

    public static Option<string> Create() => new(Name)
    {
        Description = $"A JSON settings file. Every setting is optional. Default: ${FileVariable}.",
        HelpName = "FILE",
        Recursive = true,
    };

    /// <summary>
    /// The defaults, overlaid by the file and then by the environment. Throws if either is not valid.
    /// </summary>
    public static LsvSettings Settings(this ParseResult parse) =>
        Load(parse.GetValue<string?>(Name), Environment.GetEnvironmentVariables());

    public static LsvSettings Load(string? path, IDictionary environment)
    {
        path ??= environment[FileVariable] is string { Length: > 0 } named ? named : null;
        byte[]? fileJson = null;
        var settings = path is null
            ? new()
            : SourceFile.ParseJson(path, SettingsJson.MaxBytes, json => SettingsJson.Parse(fileJson = json)).Value;
        return EnvironmentSettings.Overlay(fileJson, environment) ?? settings;
    }
}
