namespace LsvStream.Publisher.Page;

/// <summary>
/// The files inside this assembly, by the path that serves them: the page, the chart library and the schemas.
/// </summary>
internal static class EmbeddedFiles
{
    public static IEnumerable<string> Paths => typeof(EmbeddedFiles).Assembly.GetManifestResourceNames();

    public static Stream Open(string path) => typeof(EmbeddedFiles).Assembly.GetManifestResourceStream(path)
        ?? throw new FileNotFoundException("No such file is embedded.", path);

    public static string ReadText(string path)
    {
        using var reader = new StreamReader(Open(path));
        return reader.ReadToEnd();
    }
}
