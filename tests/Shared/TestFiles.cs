namespace LsvStream.Tests;

/// <summary>Finds the files that tests read.</summary>
internal static class TestFiles
{
    /// <summary>The folder that holds the solution.</summary>
    public static string Root { get; } = FindRoot();

    /// <summary>A file under <c>tests/data</c>.</summary>
    public static string Data(string name) => Path.Combine(Root, "tests", "data", name);

    /// <summary>A file under <c>samples/markets</c>.</summary>
    public static string Sample(string name) => Path.Combine(Root, "samples", "markets", name);

    /// <summary>A file that cannot be redistributed and sits beside the checkout. Skips the test when it is absent.</summary>
    public static string External(string name)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "..", "shared", name));
        Assert.SkipUnless(File.Exists(path), $"{name} is not redistributable and was not found beside the checkout.");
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
