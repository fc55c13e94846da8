using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using LsvStream.EndToEnd.Tests.Fixtures;
using LsvStream.Host.Cli;
using LsvStream.Ingest.Simulated;
using LsvStream.Messaging;

namespace LsvStream.EndToEnd.Tests.Service;

public sealed class CommandTests
{
    [Fact]
    public async Task The_demo_marks_its_whole_book_and_stops_cleanly()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs POSIX signals.");
        using var demo = new LsvProcess(["demo", "--urls", "http://127.0.0.1:0"]);

        foreach (var trade in SampleBook.On(new(2026, 1, 5)))
            await demo.WaitForAsync(new Regex($@"mark +{trade.Pair} +{trade.Id} +-?[\d,]+ [A-Z]{{3}}"));
        await demo.WaitForAsync(new Regex("model +EURUSD .* warm +ok"));
        demo.Signal("TERM");

        Assert.Equal((ExitCode.Done, ""), (await demo.ExitCodeAsync(), demo.Log.Trim()));
    }

    [Fact]
    public async Task A_demo_whose_port_is_taken_says_that_and_nothing_else()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var demo = new LsvProcess(["demo", "--urls", $"http://{listener.LocalEndpoint}"]);

        Assert.Equal(ExitCode.BadInput, await demo.ExitCodeAsync());
        Assert.Contains("address already in use", Assert.Single(demo.Log.Trim().Split('\n')), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Topics_makes_what_is_missing_and_check_makes_nothing()
    {
        await using var kafka = await TestKafka.StartAsync();
        Dictionary<string, string> otherPrefix =
            new() { ["LSV__kafka__topicPrefix"] = $"{kafka.Settings.Kafka.TopicPrefix}-other" };
        using var check =
            new LsvProcess(["topics", "--bootstrap", kafka.Bootstrap, "--wait", "60s", "--check"], otherPrefix);
        Assert.Equal(ExitCode.Failed, await check.ExitCodeAsync());
        using var create = new LsvProcess(["topics", "--bootstrap", kafka.Bootstrap, "--wait", "60s"], otherPrefix);

        Assert.Equal(ExitCode.Done, await create.ExitCodeAsync());
        Assert.Equal(Topics.All.Length, Regex.Count(check.Output, "does not exist|absent, which turns off"));
        Assert.Equal(Topics.All.Length, Regex.Count(create.Output, " ok$", RegexOptions.Multiline));
    }

    [Theory]
    [InlineData("topics --bootstrap 127.0.0.1:PORT --wait 200ms", "Cannot reach a Kafka broker at '127.0.0.1:PORT'")]
    [InlineData("broker --port PORT", "port PORT: it is already in use")]
    [InlineData(
        "run --bootstrap 127.0.0.1:PORT --role ingest --urls http://127.0.0.1:PORT", "PORT: address already in use")]
    [InlineData("run --bootstrap 127.0.0.1:PORT --urls 5080", "is not an address such as")]
    [InlineData("run --bootstrap 127.0.0.1:PORT --role pricer", "calibrator")]
    [InlineData("demo --duration soon", "not a length of time")]
    public async Task A_user_s_mistake_gets_one_clear_line(string command, string message)
    {
        // Holds the port, and never speaks Kafka.
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        string WithPort(string text) =>
            text.Replace("PORT", $"{((IPEndPoint)listener.LocalEndpoint).Port}", StringComparison.Ordinal);
        using StringWriter output = new(), error = new();

        var exitCode = await LsvProgram.RunAsync(
            WithPort(command).Split(' '), output, error, TestContext.Current.CancellationToken);

        Assert.Equal(ExitCode.BadInput, exitCode);
        Assert.Contains(WithPort(message), error.ToString(), StringComparison.Ordinal);
    }
}
