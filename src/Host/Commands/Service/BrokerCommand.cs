using System.CommandLine;
using LsvStream.EmbeddedBroker;
using LsvStream.Host.Cli;
using LsvStream.Host.Hosting;

namespace LsvStream.Host.Commands.Service;

internal static class BrokerCommand
{
    private const int DefaultPort = 9092;
    private const int MaxBrokers = 9;

    public static Command Create()
    {
        var port = TextOption.Count(
            "--port", $"The port on 127.0.0.1; 0 takes a free one. Default: {DefaultPort}.", 0, ushort.MaxValue);
        var brokers = TextOption.Count(
            "--brokers", "How many brokers. Those after the first take free ports. Default: 1.", 1, MaxBrokers);
        var empty = new Option<bool>("--empty") { Description = "Start with no topics, as a new cluster does." };
        var noAutoCreate = new Option<bool>("--no-auto-create")
        {
            Description = "Do not make a topic that a client merely asks for.",
        };
        var command = new LsvCommand(
            "broker", "Run the embedded Kafka broker alone, with the topics made. It keeps nothing on disk.",
            "lsv broker --port 9092", "lsv broker --brokers 3 --empty --no-auto-create")
        {
            port, brokers, empty, noAutoCreate,
        };
        command.SetAction(async (parse, cancel) =>
        {
            var kafka = parse.Settings().Kafka;
            using var broker = new LoopbackBroker(new BrokerSetup
            {
                Port = parse.GetValue(port) ?? DefaultPort,
                Brokers = parse.GetValue(brokers) ?? 1,
                AutoCreatesTopics = !parse.GetValue(noAutoCreate),
                TopicsOf = parse.GetValue(empty) ? null : kafka,
            });
            var greeting = $"Kafka is listening on {broker.Bootstrap} (embedded). Ctrl+C stops.";
            await HostRunner.RunAsync(ClientHost.Idle(), () => Terminal.Of(parse).Line(greeting), null, cancel);
            return ExitCode.Done;
        });
        return command;
    }
}
