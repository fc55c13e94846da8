using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace LsvStream.EndToEnd.Tests.Fixtures;

/// <summary>The real <c>lsv</c> in a process of its own. Disposing of it kills it.</summary>
internal sealed partial class LsvProcess : ServiceProbe, IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> output = [];
    private readonly ConcurrentQueue<string> log = [];

    public LsvProcess(IEnumerable<string> arguments, IReadOnlyDictionary<string, string>? environment = null)
    {
        var built = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "lsv.exe" : "lsv");
        var start = new ProcessStartInfo(OtherProgram ?? built, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment ?? new Dictionary<string, string>())
            start.Environment[name] = value;
        process = new() { StartInfo = start };
        process.OutputDataReceived += (_, line) => output.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => log.Enqueue(line.Data ?? "");
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    /// <summary>An earlier release to run in place of this build, to see that a test fails without its fix.</summary>
    public static string? OtherProgram { get; } = Environment.GetEnvironmentVariable("LSV_TEST_PROGRAM");

    /// <summary>Standard output so far.</summary>
    public string Output => string.Join('\n', output);

    /// <summary>Standard error so far.</summary>
    public override string Log => string.Join('\n', log);

    public bool HasExited => process.HasExited;

    /// <summary>The peak resident memory, and the processor time so far.</summary>
    public (long PeakBytes, TimeSpan Cpu) Usage
    {
        get
        {
            process.Refresh();
            return (process.PeakWorkingSet64, process.TotalProcessorTime);
        }
    }

    /// <summary>Waits for text on either stream, and fails at once if the process exits without it.</summary>
    public async Task<Match> WaitForAsync(Regex pattern)
    {
        await Eventually.TrueAsync(
            () => Task.FromResult(process.HasExited || pattern.IsMatch($"{Output}\n{Log}")),
            () => $"'{pattern}' in:\n{Output}\n{Log}");
        if (process.HasExited)
            await process.WaitForExitAsync();
        return pattern.Match($"{Output}\n{Log}") is { Success: true } match
            ? match
            : throw new InvalidOperationException($"lsv exited with {process.ExitCode}:\n{Output}\n{Log}");
    }

    /// <summary>The HTTP address that <c>run</c> or <c>demo</c> announces.</summary>
    public override async Task<Uri> UrlAsync() => new((await WaitForAsync(Url())).Value);

    /// <summary>The Kafka address that <c>broker</c> or <c>demo</c> announces.</summary>
    public async Task<string> BootstrapAsync() => (await WaitForAsync(Bootstrap())).Groups[1].Value;

    public override async Task StopAsync()
    {
        Signal("TERM");
        await ExitCodeAsync();
    }

    /// <summary>Sends a POSIX signal, such as <c>TERM</c>, <c>STOP</c> or <c>CONT</c>.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -{name} {process.Id}"]);
        kill.WaitForExit();
    }

    public async Task<int> ExitCodeAsync()
    {
        await Eventually.TrueAsync(() => Task.FromResult(process.HasExited), () => $"lsv to exit:\n{Log}");
        await process.WaitForExitAsync();
        return process.ExitCode;
    }

    /// <summary>SIGKILL.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:[1-9][0-9]*")]
    private static partial Regex Url();

    [GeneratedRegex(@"(127\.0\.0\.1:[0-9]+) \(embedded\)")]
    private static partial Regex Bootstrap();
}
