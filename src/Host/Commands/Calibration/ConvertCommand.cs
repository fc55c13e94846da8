using System.CommandLine;
using LsvStream.Domain.Quotes;
using LsvStream.Domain.Trades;
using LsvStream.Host.Cli;

namespace LsvStream.Host.Commands.Calibration;

/// <summary><c>lsv convert</c>: shows exactly what the other commands would read from some files.</summary>
internal static class ConvertCommand
{
    public static Command Create()
    {
        var command = new LsvCommand(
            "convert",
            "Check quote and trade files, and print what they hold as JSON Lines.",
            "lsv convert eurusd-grid.csv", "lsv convert eurusd-ore.txt --pair EURUSD");
        var files = InputFileOptions.AddTo(command, "Quote and trade files: JSON Lines, JSON, CSV, xlsx or ORE.");
        command.SetAction(parse =>
        {
            var data = files.Read(parse);
            var lines = data.Quotes.Select(QuoteJson.Serialize)
                .Concat(data.Fixings.Select(FixingJson.Serialize))
                .Concat(data.Trades.Select(TradeJson.Serialize));
            var terminal = Terminal.Of(parse);
            foreach (var line in lines)
                terminal.Line(line);
            return ExitCode.Done;
        });
        return command;
    }
}
