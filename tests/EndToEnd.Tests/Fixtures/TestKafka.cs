using LsvStream.Domain.Settings;
using LsvStream.EmbeddedBroker;
using LsvStream.Host.Hosting;
using LsvStream.Messaging.Administration;
using LsvStream.Messaging.Client;
using LsvStream.Messaging.Running;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace LsvStream.EndToEnd.Tests.Fixtures;

/// <summary>One test's own empty topics, a client on them, and the services that it starts there. Disposing of it ends them all.</summary>
internal sealed class TestKafka : IAsyncDisposable
{
    private readonly List<LsvProcess> processes = [];
    private readonly List<Task> hosts = [];
    private readonly CancellationTokenSource stop = new();

    private TestKafka(string bootstrap, KafkaSettings kafka, LoopbackBroker? embedded) =>
        (Bootstrap, Settings, Embedded, Wire) = (bootstrap, new() { Kafka = kafka }, embedded, new(bootstrap, kafka.TopicPrefix));

    public string Bootstrap { get; }

    /// <summary>The default settings, with this test's topic prefix.</summary>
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
    public static TestKafka StartEmbedded(int brokers = 1)
    {
        var broker = new LoopbackBroker(new(), brokers: brokers);
        return new(broker.Bootstrap, new(), broker);
    }

    /// <summary>Starts <c>lsv COMMAND --bootstrap ... ARGUMENTS</c> on this test's topics.</summary>
    public LsvProcess Start(string command, IEnumerable<string> arguments, Dictionary<string, string>? environment = null)
    {
        var variables = new Dictionary<string, string>(environment ?? []);
        variables["LSV__kafka__topicPrefix"] = Settings.Kafka.TopicPrefix;
        variables.TryAdd("LSV__service__warmUp", "false");
        processes.Add(new([command, "--bootstrap", Bootstrap, .. arguments], variables));
        return processes[^1];
    }

    /// <summary>Starts <c>lsv run</c> on a free port.</summary>
    public LsvProcess Run(params string[] arguments) => Start("run", ["--urls", "http://127.0.0.1:0", .. arguments]);

    /// <summary>Runs the service in this process, which is far cheaper than <see cref="Run"/>, and waits until it is ready.</summary>
    public async Task<WebApplication> HostAsync(
        Func<ServiceHost, ServiceHost>? adjust = null, Action<IServiceCollection>? addServices = null)
    {
        var service = new ServiceHost(Bootstrap, Settings) { Urls = "http://127.0.0.1:0", LogLevel = LogLevel.Error };
        var app = (adjust?.Invoke(service) ?? service).Build(addServices);
        var readiness = app.Services.GetRequiredService<Readiness>();
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        hosts.Add(HostRunner.RunAsync(app, started.SetResult, null, stop.Token));
        await await Task.WhenAny(started.Task, hosts[^1]);
        await Eventually.TrueAsync(() => Task.FromResult(readiness.Pending.Count == 0), () => string.Join(", ", readiness.Pending));
        return app;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var process in processes)
        {
            // Shown only when the test fails.
            TestContext.Current.TestOutputHelper?.WriteLine(process.Log);
            process.Dispose();
        }
        await stop.CancelAsync();
        try
        {
            await Task.WhenAll(hosts);
        }
        finally
        {
            Wire.Dispose();
            Embedded?.Dispose();
            stop.Dispose();
        }
    }
}
