namespace LsvStream.Host.Cli;

/// <summary>The files of <c>samples/markets</c> and the sample book, which are built into the program.</summary>
internal static class SampleFiles
{
    private const string Prefix = "samples/";

    public static IEnumerable<string> Names => typeof(SampleFiles).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)).Select(name => name[Prefix.Length..])
        .Order(StringComparer.Ordinal);

    public static byte[] Read(string name)
    {
        using var resource = typeof(SampleFiles).Assembly.GetManifestResourceStream(Prefix + name)
            ?? throw new ArgumentException($"There is no sample named {name}.", nameof(name));
        var content = new byte[resource.Length];
        resource.ReadExactly(content);
        return content;
    }
}
