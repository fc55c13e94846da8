namespace LsvStream.Publisher.Page;

/// <summary>The page's files and the chart library, which are embedded in this assembly.</summary>
internal static class PageAssets
{
    private const string Prefix = "page/";

    public static IEnumerable<string> Names => typeof(PageAssets).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)).Select(name => name[Prefix.Length..]);

    public static Stream Open(string name) => typeof(PageAssets).Assembly.GetManifestResourceStream(Prefix + name)
        ?? throw new FileNotFoundException("The page has no such file.", name);

    public static string ReadText(string name)
    {
        using var reader = new StreamReader(Open(name));
        return reader.ReadToEnd();
    }
}
