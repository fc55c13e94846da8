using System.Diagnostics;

namespace LsvStream.Host.Tests.Support;

/// <summary>Outside programs that tests use. A test is skipped where its program is not installed.</summary>
internal static class Tool
{
    public static string? Find(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    /// <summary>Runs the program in the root of the checkout.</summary>
    public static async Task<Outcome> Run(
        string name, IEnumerable<string> args, params (string Name, string Value)[] variables)
    {
        var path = Find(name);
        Assert.SkipWhen(path is null, $"{name} is not installed; .ci/install provides it.");
        var start = new ProcessStartInfo(path, args)
        {
            WorkingDirectory = TestFiles.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (variable, value) in variables)
            start.Environment[variable] = value;
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);
        return new(process.ExitCode, await output, await error);
    }
}
