using System.Collections;
using LsvStream.Domain.Settings;
using LsvStream.EmbeddedBroker;
using LsvStream.Host.Cli;
using LsvStream.Host.Hosting;
using LsvStream.Messaging.Administration;
using LsvStream.Messaging.Client;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace LsvStream.EndToEnd.Tests.Fixtures;

/// <summary>One test's own empty topics, a client on them, and its services. Disposing of it ends them all.</summary>
internal sealed class TestKafka : IAsyncDisposable
{
    private const string AnyPort = "http://127.0.0.1:0";

    // Release 1.0 refuses a setting that it does not know.
    private static readonly string[] NewerSettings =
        ["LSV__service__warmUp", "LSV__service__stallSeconds", "LSV__risk__live"];

    private readonly List<LsvProcess> processes = [];
    private readonly List<HostedService> hosts = [];

    private TestKafka(string bootstrap, KafkaSettings kafka, LoopbackBroker? embedded)
    {
        Bootstrap = bootstrap;
        Settings = new() { Kafka = kafka, Risk = new() { Live = false } };
        Embedded = embedded;
        Wire = new(bootstrap, kafka.TopicPrefix);
    }

    public string Bootstrap { get; }

    /// <summary>The default settings, with this test's topic prefix and, to spare the cores, no live risk.</summary>
    public LsvSettings Settings { get; }

    /// <summary>Null on a real Kafka.</summary>
    public LoopbackBroker? Embedded { get; }

    public WireClient Wire { get; }

    /// <summary>On the broker of <see cref="BrokerChoice"/>.</summary>
    public static async Task<TestKafka> StartAsync()
    {
        if (await BrokerChoice.SharedAsync() is not { } bootstrap)
            return StartEmbedded();
        var kafka = new KafkaSettings { TopicPrefix = $"test-{Guid.NewGuid():N}" };
        using var cluster = new KafkaCluster(bootstrap, kafka, NullLogger<KafkaCluster>.Instance);
        var admin = new TopicAdmin(cluster);
        await admin.ReachAsync(TimeSpan.FromSeconds(30));
        Assert.Null(await admin.EnsureAsync());
        return new(bootstrap, kafka, null);
    }

    /// <summary>For tests that make the broker fail, which only the embedded one does on request.</summary>
    public static TestKafka StartEmbedded(int brokers = 1) => StartEmbedded(new BrokerSetup { Brokers = brokers });

    public static TestKafka StartEmbedded(BrokerSetup setup)
    {
        var broker = new LoopbackBroker(setup with { TopicsOf = new() });
        return new(broker.Bootstrap, new(), broker);
    }

    /// <summary>Starts <c>lsv COMMAND --bootstrap ... ARGUMENTS</c> on this test's topics.</summary>
    public LsvProcess Start(
        string command, IEnumerable<string> arguments, Dictionary<string, string>? environment = null)
    {
        var variables = VariablesWith(environment ?? []);
        variables.TryAdd("LSV__service__warmUp", "false");
        if (LsvProcess.OtherProgram is not null)
            Array.ForEach(NewerSettings, name => variables.Remove(name));
        processes.Add(new([command, "--bootstrap", Bootstrap, .. arguments], variables));
        return processes[^1];
    }

    /// <summary>Starts <c>lsv run</c> on a free port.</summary>
    public LsvProcess Run(params string[] arguments) => Start("run", ["--urls", AnyPort, .. arguments]);

    /// <summary>
    /// Starts some roles in this process, or in <see cref="LsvProcess.OtherProgram"/> if there is one.
    /// </summary>
    /// <param name="roles">As <c>--role</c> takes them; null for all.</param>
    /// <param name="settings">Each as in <c>service__stallSeconds=3</c>.</param>
    public ServiceProbe Serve(string? roles = null, params string[] settings)
    {
        var variables = settings.Select(text => text.Split('=', 2))
            .ToDictionary(set => $"LSV__{set[0]}", set => set[1]);
        roles ??= string.Join(',', Enum.GetNames<Role>());
        if (LsvProcess.OtherProgram is not null)
            return Start("run", ["--urls", AnyPort, "--role", roles.ToLowerInvariant()], variables);
        hosts.Add(new(NewHost() with
        {
            Settings = EnvironmentSettings.Overlay(null, new Hashtable(VariablesWith(variables)))!,
            Roles = [.. roles.Split(',').Select(role => Enum.Parse<Role>(role, ignoreCase: true))],
        }));
        return hosts[^1];
    }

    /// <summary>Runs the service in this process, and waits until it is ready.</summary>
    public async Task<WebApplication> HostAsync(
        Func<ServiceHost, ServiceHost>? adjust = null, Action<IServiceCollection>? addServices = null)
    {
        var hosted = new HostedService(adjust?.Invoke(NewHost()) ?? NewHost(), addServices);
        hosts.Add(hosted);
        await hosted.ReadyAsync();
        return hosted.App;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var process in processes)
        {
            // Shown only when the test fails.
            TestContext.Current.TestOutputHelper?.WriteLine(process.Log);
            process.Dispose();
        }
        try
        {
            await Task.WhenAll(hosts.Select(host => host.StopAsync()));
        }
        finally
        {
            hosts.ForEach(host => host.Dispose());
            Wire.Dispose();
            Embedded?.Dispose();
        }
    }

    private ServiceHost NewHost() => new(Bootstrap, Settings) { Urls = AnyPort, LogLevel = LogLevel.Error };

    private Dictionary<string, string> VariablesWith(Dictionary<string, string> others) =>
        new(others) { ["LSV__kafka__topicPrefix"] = Settings.Kafka.TopicPrefix, ["LSV__risk__live"] = "false" };
}
