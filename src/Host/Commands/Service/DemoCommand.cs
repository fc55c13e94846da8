using System.CommandLine;
using LsvStream.EmbeddedBroker;
using LsvStream.Host.Cli;
using LsvStream.Host.Hosting;
using LsvStream.Ingest.Simulated;
using LsvStream.Messaging;
using LsvStream.Publisher.Api;
using LsvStream.Publisher.Page;

namespace LsvStream.Host.Commands.Service;

internal static class DemoCommand
{
    public static Command Create()
    {
        var duration = ServiceOptions.Duration();
        var urls = ServiceOptions.Urls();
        var command = new LsvCommand(
            "demo",
            "Run everything in one process: a broker, all roles, a simulated feed, a sample book and the live page.",
            "lsv demo", "lsv demo --duration 10s --urls http://127.0.0.1:8000")
        {
            duration, urls,
        };
        command.SetAction(async (parse, cancel) =>
        {
            var terminal = Terminal.Of(parse);
            var given = parse.Settings();
            var settings = given with { Feed = given.Feed with { OpenAtWeekends = true } };
            using var broker = new LoopbackBroker(settings.Kafka);
            var host = new ServiceHost(broker.Bootstrap, settings)
            {
                Urls = parse.GetValue(urls),
                LogLevel = LogLevel.Warning
            };
            var app = host.Build(services => DemoControlKey.AddTo(services, settings.Http)
                .AddRunning<SimulatedFeed>()
                .AddSingleton<IMarketShocker, DemoShocker>());
            new DemoPrinter(terminal, TimeProvider.System).Follow(app.Services);
            await HostRunner.RunAsync(app, () =>
                Greet(terminal, app.Urls.First(), broker.Bootstrap), parse.GetValue(duration), cancel);
            return ExitCode.Done;
        });
        return command;
    }

    private static void Greet(Terminal terminal, string url, string bootstrap)
    {
        terminal.Line($"Live page: {url}");
        terminal.Line($"Kafka:     {bootstrap} (embedded)");
        terminal.Line($"Ticking invented markets "
            + $"for {string.Join(", ", PairShape.Samples.Select(shape => shape.Pair))}. Ctrl+C stops.");
        terminal.Line();
    }
}
