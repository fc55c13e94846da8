using System.CommandLine;
using LsvStream.Host.Cli;
using LsvStream.Host.Hosting;

namespace LsvStream.Host.Commands.Service;

internal static class FeedCommand
{
    public static Command Create()
    {
        var interval = ServiceOptions.Time(
            "--interval", "Pause this long whenever the quotes' time moves on, to replay a series.");
        var command = new LsvCommand(
            "feed", "Send files of quotes, trades and fixings to their topics.",
            "lsv feed market.jsonl trades.jsonl --bootstrap 127.0.0.1:9092",
            "lsv feed series.jsonl --bootstrap 127.0.0.1:9092 --interval 1s");
        var files =
            InputFileOptions.AddTo(command, "Files of quotes, trades or fixings: JSON Lines, JSON, CSV, xlsx or ORE.");
        var broker = new BrokerOptions(command);
        command.Add(interval);
        command.SetAction((parse, cancel) =>
        {
            var settings = parse.Settings();
            var data = files.Read(parse);
            return broker.UseAsync(parse, settings.Kafka, async cluster =>
            {
                await new FileFeed(cluster, TimeProvider.System).SendAsync(data, parse.GetValue(interval), cancel);
                Terminal.Of(parse).Line(
                    $"Sent: quotes {data.Quotes.Count()}, trades {data.Trades.Length}, fixings {data.Fixings.Length}.");
                return ExitCode.Done;
            }, cancel);
        });
        return command;
    }
}
