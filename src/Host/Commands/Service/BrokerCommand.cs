using System.CommandLine;
using LsvStream.Domain.Settings;
using LsvStream.EmbeddedBroker;
using LsvStream.Host.Cli;
using LsvStream.Host.Hosting;

namespace LsvStream.Host.Commands.Service;

internal static class BrokerCommand
{
    private const int DefaultPort = 9092;

    public static Command Create()
    {
        var port = TextOption.Count("--port", $"The port on 127.0.0.1; 0 takes a free one. Default: {DefaultPort}.", 0, ushort.MaxValue);
        var command = new LsvCommand(
            "broker", "Run the embedded Kafka broker alone, with the topics made. It keeps nothing on disk.", "lsv broker --port 9092")
        {
            port,
        };
        command.SetAction(async (parse, cancel) =>
        {
            var kafka = new KafkaSettings { TopicPrefix = parse.Settings().Kafka.TopicPrefix };
            using var broker = new LoopbackBroker(kafka, parse.GetValue(port) ?? DefaultPort);
            await HostRunner.RunAsync(
                ClientHost.Running<EvictionGuard>(broker.Bootstrap, new() { Kafka = kafka }),
                () => Terminal.Of(parse).Line($"Kafka is listening on {broker.Bootstrap} (embedded). Ctrl+C stops."), null, cancel);
            return ExitCode.Done;
        });
        return command;
    }
}
