using System.Diagnostics;
using System.Text;
using Confluent.Kafka;
using LsvStream.Domain.Marks;
using LsvStream.EmbeddedBroker;

namespace LsvStream.Host.Tests.Deployment;

/// <summary>A container's command line and variables, as a deployment gives them.</summary>
internal sealed record Container(IList<string> Arguments, IDictionary<string, string> Variables);

/// <summary>Runs a deployment's containers as processes, on a new cluster that makes no topic unasked.</summary>
internal sealed class Deployed(int brokers) : IDisposable
{
    // Every container listens here on a network of its own. As processes they share one, so they take free ports.
    private const string ContainerUrl = "http://+:8080";
    private const string ProcessUrl = "http://127.0.0.1:0";

    private readonly LoopbackBroker kafka =
        new(new BrokerSetup { Brokers = brokers, AutoCreatesTopics = false, ClusterId = "kafka" });

    private readonly List<Process> processes = [];
    private readonly StringBuilder log = new();

    private string Log
    {
        get
        {
            lock (log)
                return log.ToString();
        }
    }

    public async Task CompleteAsync(Container job)
    {
        var process = Start(job);
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);
        Assert.True(process.ExitCode == 0, Log);
    }

    public Process Start(Container container)
    {
        var program = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "lsv.exe" : "lsv");
        var start = new ProcessStartInfo(program, container.Arguments.Select(a => a == ContainerUrl ? ProcessUrl : a))
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in container.Variables)
            start.Environment[name] = value;
        start.Environment["LSV_BOOTSTRAP"] = kafka.Bootstrap;
        var process = Process.Start(start)!;
        process.OutputDataReceived += Record;
        process.ErrorDataReceived += Record;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        processes.Add(process);
        return process;
    }

    /// <summary>Waits for a mark with a value, as a subscriber would.</summary>
    public async Task AwaitMarkAsync()
    {
        var settings = new ConsumerConfig
        {
            BootstrapServers = kafka.Bootstrap,
            GroupId = "subscriber",
            AutoOffsetReset = AutoOffsetReset.Earliest,
        };
        using var consumer = new ConsumerBuilder<Ignore, byte[]>(settings).Build();
        consumer.Subscribe("lsv.marks");
        await Eventually.TrueAsync(() => Task.FromResult(HasValuedMark(consumer)), () => $"a mark:\n{Log}");
        Assert.True(kafka.Topics.Find("lsv.trades")!.IsCompacted);
    }

    public void Dispose()
    {
        foreach (var process in processes)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }
        kafka.Dispose();
    }

    private static bool HasValuedMark(IConsumer<Ignore, byte[]> consumer)
    {
        while (consumer.Consume(TimeSpan.Zero) is { } record)
        {
            if (record.Message.Value is { } json && MarkJson.Parse(json).Value.Value is not null)
                return true;
        }
        return false;
    }

    private void Record(object sender, DataReceivedEventArgs line)
    {
        lock (log)
            log.AppendLine(line.Data);
    }
}
