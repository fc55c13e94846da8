using LsvStream.Domain.Models;
using LsvStream.Domain.Primitives;
using LsvStream.Files;

namespace LsvStream.Host.Cli;

/// <summary>Model documents on disk. Failures are thrown as <see cref="FailureException"/>, naming the file.</summary>
internal static class ModelFile
{
    /// <summary>Ample for the largest document, even after it has been indented and saved as UTF-16.</summary>
    private const int MaxBytes = 16 << 20;

    public static ModelDocument Read(string path) =>
        SourceFile.ParseJson(path, MaxBytes, json => ModelJson.Parse(json)).Value;

    public static void Write(string path, ModelDocument model) =>
        OutputFile.Write(path, [.. ModelJson.Serialize(model), (byte)'\n']);
}
