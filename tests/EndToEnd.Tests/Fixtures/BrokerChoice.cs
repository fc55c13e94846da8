using System.ComponentModel;
using System.Diagnostics;
using Testcontainers.Kafka;

namespace LsvStream.EndToEnd.Tests.Fixtures;

/// <summary>
/// Chooses the suite's broker once: the address in <c>LSV_TEST_BOOTSTRAP</c>, else Testcontainers' Kafka when
/// Docker answers, else the embedded broker. <c>LSV_TEST_BROKER</c> set to <c>embedded</c> or <c>testcontainers</c>
/// insists on that one.
/// </summary>
internal static class BrokerChoice
{
    private const string Image = "confluentinc/cp-kafka:7.8.0";

    private static readonly Lazy<Task<(string Name, string? Bootstrap)>> Chosen = new(ChooseAsync);

    /// <summary>The broker that all tests share; null when each makes an embedded one of its own.</summary>
    public static async Task<string?> SharedAsync()
    {
        var (name, bootstrap) = await Chosen.Value;
        TestContext.Current.TestOutputHelper?.WriteLine($"Broker: {name}");
        return bootstrap;
    }

    private static async Task<(string, string?)> ChooseAsync()
    {
        var wanted = Environment.GetEnvironmentVariable("LSV_TEST_BROKER");
        (string Name, string? Bootstrap) choice =
            Environment.GetEnvironmentVariable("LSV_TEST_BOOTSTRAP") is { Length: > 0 } given
                ? ($"Kafka at {given}", given)
            : wanted == "testcontainers" || (wanted != "embedded" && DockerAnswers())
                ? ($"Testcontainers, {Image}", await StartAsync())
            : ("the embedded broker", null);
        Console.WriteLine($"End-to-end tests use {choice.Name}.");
        TestContext.Current.SendDiagnosticMessage($"End-to-end tests use {choice.Name}.");
        return choice;
    }

    /// <summary>Testcontainers' reaper removes the container when this process ends.</summary>
    private static async Task<string> StartAsync()
    {
        var container = new KafkaBuilder(Image).WithKRaft().Build();
        await container.StartAsync();
        return new Uri(container.GetBootstrapAddress()).Authority;
    }

    private static bool DockerAnswers()
    {
        // The client is often installed where there is no engine, and then there is nothing to ask.
        if (OperatingSystem.IsLinux() && Environment.GetEnvironmentVariable("DOCKER_HOST") is null
            && !File.Exists("/var/run/docker.sock"))
            return false;
        try
        {
            using var docker = Process.Start(new ProcessStartInfo("docker", "ps --quiet --last 1")
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
            return docker.WaitForExit(TimeSpan.FromSeconds(15)) && docker.ExitCode == 0;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}
