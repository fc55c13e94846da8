using System.CommandLine;
using LsvStream.Domain.Settings;
using LsvStream.Ingest.Files;

namespace LsvStream.Host.Cli;

/// <summary><c>--config</c>, which every command takes.</summary>
internal static class SettingsOption
{
    private const string Name = "--config";
    private const int MaxBytes = 1 << 20;

    public static Option<string> Create() => new(Name)
    {
        Description = "A JSON settings file. Every setting is optional.",
        HelpName = "FILE",
        Recursive = true,
    };

    /// <summary>The settings that the command line names, or the defaults. Throws if the file is not valid.</summary>
    public static LsvSettings Settings(this ParseResult parse) =>
        parse.GetValue<string?>(Name) is { } path
            ? SourceFile.ParseJson(path, MaxBytes, json => SettingsJson.Parse(json)).Value
            : new();
}
