namespace LsvStream.Tests;

/// <summary>Finds the files that tests read.</summary>
internal static class TestFiles
{
    private const string DataVariable = "LSV_TEST_DATA";

    /// <summary>The folder that holds the solution.</summary>
    public static string Root { get; } = FindRoot();

    /// <summary>A file under <c>tests/data</c>.</summary>
    public static string Data(string name) => Path.Combine(Root, "tests", "data", name);

    /// <summary>A file under <c>samples/markets</c>.</summary>
    public static string Sample(string name) => Path.Combine(Root, "samples", "markets", name);

    /// <summary>A file that cannot be redistributed. Skips the test when it is absent.</summary>
    /// <remarks>It is looked for under <c>LSV_TEST_DATA</c>, by default a folder beside the checkout.</remarks>
    public static string External(string name)
    {
        var folder = Environment.GetEnvironmentVariable(DataVariable) ?? Path.Combine(Root, "..", "shared");
        var path = Path.GetFullPath(Path.Combine(folder, name));
        Assert.SkipUnless(File.Exists(path), $"{name} cannot be redistributed: put it under {DataVariable}.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "LsvStream.sln")))
            folder = folder.Parent;
        return folder?.FullName ?? throw new InvalidOperationException("Tests must run inside the checkout.");
    }
}
