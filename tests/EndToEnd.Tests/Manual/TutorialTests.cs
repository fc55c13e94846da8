using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace LsvStream.EndToEnd.Tests.Manual;

/// <summary>Types the tutorial into a shell, with free ports in place of its two, and reads what comes back.</summary>
public sealed class TutorialTests : IDisposable
{
    private const string Shell = "/bin/bash";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("lsv-test-");
    private readonly List<Process> servers = [];

    [Fact]
    public async Task The_tutorial_runs_as_written_and_prints_what_it_shows()
    {
        Assert.SkipUnless(File.Exists(Shell) && File.Exists("/usr/bin/curl"), "It needs bash and curl.");
        var page = File.ReadAllText(Path.Combine(TestFiles.Root, "docs", "tutorial.md"))
            .Replace("127.0.0.1:9092", $"127.0.0.1:{FreePort()}")
            .Replace("127.0.0.1:5080", $"127.0.0.1:{FreePort()}");
        var steps = Transcript.In(page);
        var brokerPort = steps.Select(step => step.Command.Split("--bootstrap 127.0.0.1:"))
            .First(parts => parts.Length > 1)[1].Split(' ')[0];

        Assert.InRange(steps.Count, 8, int.MaxValue);
        foreach (var step in steps)
        {
            var command = step.Command.Replace("--port 9092", $"--port {brokerPort}");
            if (command.EndsWith(" &", StringComparison.Ordinal))
            {
                servers.Add(Start($"exec {command[..^2]} >/dev/null 2>&1"));
                continue;
            }
            var output = await RunAsync(command);
            // A reader who asks the service too soon asks again.
            if (command.StartsWith("curl", StringComparison.Ordinal))
            {
                await Eventually.TrueAsync(
                    async () => step.MissingFrom(output = await RunAsync(command)) is null,
                    () => $"{step.MissingFrom(output)} from {command}, which printed:\n{output}");
            }
            Assert.True(
                step.MissingFrom(output) is null, $"{command}\nlacks:\n{step.MissingFrom(output)}\nin:\n{output}");
        }
    }

    [Theory]
    [InlineData("call 33,949 USD", true)]
    [InlineData("call … USD", true)]
    [InlineData("call 36,000 USD", false)]
    [InlineData("USD … call", false)]
    public void A_page_that_has_gone_out_of_date_is_caught(string shown, bool agrees) =>
        Assert.Equal(agrees, new Transcript("", shown).MissingFrom("the call  33,951 USD") is null);

    public void Dispose()
    {
        foreach (var server in servers)
        {
            server.Kill();
            server.WaitForExit();
            server.Dispose();
        }
        folder.Delete(recursive: true);
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private Process Start(string command)
    {
        var start = new ProcessStartInfo(Shell, ["-c", $"{{ {command}\n}} 2>&1"])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
        };
        start.Environment["PATH"] = $"{AppContext.BaseDirectory}:{start.Environment["PATH"]}";
        start.Environment["no_proxy"] = "127.0.0.1";
        return Process.Start(start)!;
    }

    private async Task<string> RunAsync(string command)
    {
        using var process = Start(command);
        var output = await process.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);
        Assert.True(process.ExitCode == 0
            || command.StartsWith("curl", StringComparison.Ordinal), $"{command}\n{output}");
        return output;
    }
}
