using System.CommandLine;
using LsvStream.Host.Cli;
using LsvStream.Host.Hosting;
using LsvStream.Ingest.Simulated;

namespace LsvStream.Host.Commands.Service;

internal static class SimulateCommand
{
    public static Command Create()
    {
        var duration = ServiceOptions.Duration();
        var command = new LsvCommand(
            "simulate",
            "Send the demo's invented markets and sample book to Kafka, and keep them ticking. Not for a live cluster.",
            "lsv simulate --bootstrap 127.0.0.1:9092 --duration 5m");
        var broker = new BrokerOptions(command);
        command.Add(duration);
        command.SetAction(async (parse, cancel) =>
        {
            var settings = parse.Settings();
            var bootstrap = await broker.UseAsync(parse, settings.Kafka, cluster =>
                Task.FromResult(cluster.Bootstrap), cancel);
            await HostRunner.RunAsync(
                ClientHost.Running<SimulatedFeed>(bootstrap, settings),
                () => Terminal.Of(parse).Note($"Sending invented quotes to {bootstrap}. Ctrl+C stops."),
                parse.GetValue(duration), cancel);
            return ExitCode.Done;
        });
        return command;
    }
}
