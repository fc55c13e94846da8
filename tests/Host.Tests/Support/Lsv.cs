using LsvStream.Host.Cli;

namespace LsvStream.Host.Tests.Support;

/// <summary>What a program printed, and how it ended.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>The standard output of a run that must have succeeded.</summary>
    public string Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}:\n{Error}\n{Output}");
        return Output;
    }
}

/// <summary>The real command line, in this process.</summary>
internal static class Lsv
{
    public static async Task<Outcome> Run(params string[] args)
    {
        using StringWriter output = new(), error = new();
        var exitCode = await LsvProgram.RunAsync(args, output, error, TestContext.Current.CancellationToken);
        return new(exitCode, output.ToString(), error.ToString());
    }

    public static void AssertAccepts(IEnumerable<string> args)
    {
        var errors = LsvProgram.Parse([.. args]).Errors.Select(error => error.Message).ToList();
        Assert.True(errors.Count == 0, $"lsv {string.Join(' ', args)}: {string.Join(' ', errors)}");
    }
}
