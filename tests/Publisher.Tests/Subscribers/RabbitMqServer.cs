using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace LsvStream.Publisher.Tests.Subscribers;

/// <summary>
/// A real RabbitMQ of the test's own, with every listener on loopback and its data in a temporary folder.
/// </summary>
internal sealed class RabbitMqServer : IDisposable
{
    public const string Password = "only:for/this@test";

    // The script of that name on PATH switches user and ignores our folders.
    private const string Script = "/usr/lib/rabbitmq/bin/rabbitmq-server";

    private readonly DirectoryInfo home;
    private readonly List<Process> processes = [];

    public RabbitMqServer()
    {
        Assert.SkipUnless(File.Exists(Script), $"RabbitMQ is not installed: there is no {Script}.");
        home = Directory.CreateTempSubdirectory("lsv-rabbitmq-");
    }

    public int Port { get; } = FreePort();

    public string Url => $"amqp://lsv:{Uri.EscapeDataString(Password)}@127.0.0.1:{Port}/desk";

    public async Task StartAsync()
    {
        File.WriteAllText(In("plugins"), "[].");
        File.WriteAllText(In("env.conf"), "");
        File.WriteAllLines(In("rabbitmq.conf"), [
            $"listeners.tcp.1 = 127.0.0.1:{Port}", "default_user = lsv",
            $"default_pass = {Password}", "default_vhost = desk"]);

        // Left to itself Erlang starts its port mapper as a daemon, which would outlive the test.
        var mapperPort = FreePort();
        await RunAsync("epmd", mapperPort, mapperPort);
        await RunAsync(Script, mapperPort, Port);
    }

    public void Dispose()
    {
        foreach (var process in processes)
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
            process.Dispose();
        }
        home.Delete(recursive: true);
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private static async Task<bool> AnswersAsync(int port)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, port).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return client.Connected;
    }

    private string In(string name) => Path.Combine(home.FullName, name);

    private async Task RunAsync(string program, int mapperPort, int listensOn)
    {
        var process = Process.Start(new ProcessStartInfo(program)
        {
            WorkingDirectory = home.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment =
            {
                ["HOME"] = home.FullName,
                ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
                ["ERL_EPMD_PORT"] = $"{mapperPort}",
                ["RABBITMQ_NODENAME"] = "lsv@localhost",
                ["RABBITMQ_DIST_PORT"] = $"{FreePort()}",
                ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] = "-kernel inet_dist_use_interface {127,0,0,1} +sbwt none",
                ["RABBITMQ_CONF_ENV_FILE"] = In("env.conf"),
                ["RABBITMQ_CONFIG_FILE"] = In("rabbitmq.conf"),
                ["RABBITMQ_ENABLED_PLUGINS_FILE"] = In("plugins"),
                ["RABBITMQ_MNESIA_BASE"] = In("data"),
                ["RABBITMQ_LOG_BASE"] = In("log"),
            },
        })!;
        processes.Add(process);
        var output = Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await Eventually.TrueAsync(
            async () => process.HasExited || await AnswersAsync(listensOn), () => $"{program} to listen");
        if (process.HasExited)
            Assert.Fail($"{program} stopped: {string.Concat(await output)}");
    }
}
