using System.CommandLine;
using LsvStream.Domain.Primitives;
using LsvStream.Domain.Quotes;
using LsvStream.Host.Cli;
using LsvStream.Host.Hosting;
using LsvStream.Ingest.Feeding;

namespace LsvStream.Host.Commands.Service;

internal static class ControlCommand
{
    private const string Broker = "--bootstrap kafka:9092";

    public static Command Create()
    {
        var action = new Argument<string>("action") { Description = "What to do." };
        action.AcceptOnlyFromAmong([.. Enum.GetValues<ControlAction>().Select(EnumWords<ControlAction>.Of)]);
        var command = new LsvCommand(
            "control", "Void spot, override or withdraw a quote, pause or remove a pair, or change its settings.",
            $"lsv control void --pair EURUSD --from 2026-03-02T14:00:07Z --reason \"off market\" {Broker}",
            $"lsv control set --pair EURUSD --settings '{{\"mixing\":0.6}}' --id mix --reason review {Broker}",
            $"lsv control list {Broker}",
            $"lsv control undo --id mix {Broker}")
        {
            action,
        };
        var options = new ControlOptions(command);
        var broker = new BrokerOptions(command);
        command.SetAction((parse, cancel) =>
        {
            var chosen = EnumWords<ControlAction>.Parse(parse.GetValue(action)).Value;
            var work = WorkOf(chosen, options, parse, cancel);
            return broker.UseAsync(parse, parse.Settings().Kafka, async cluster =>
            {
                await work(await ControlDesk.OpenAsync(cluster));
                return ExitCode.Done;
            }, cancel);
        });
        return command;
    }

    /// <summary>Checks the flags at once, so that a mistake in them needs no broker to be told.</summary>
    private static Func<ControlDesk, Task> WorkOf(
        ControlAction action, ControlOptions options, ParseResult parse, CancellationToken cancel)
    {
        var terminal = Terminal.Of(parse);
        options.RefuseStray(action, parse);
        if (action == ControlAction.List)
            return desk => ListAsync(desk, terminal, cancel);
        if (action == ControlAction.Undo)
        {
            var id = options.Id(parse);
            return async desk =>
            {
                await desk.TakeBackAsync(id, cancel);
                terminal.Line($"Took back {UserText.Quote(id)}.");
            };
        }
        var control = options.Read(action, parse).Value;
        return async desk =>
        {
            await desk.GiveAsync(control, cancel);
            terminal.Line(control.Description);
        };
    }

    private static async Task ListAsync(ControlDesk desk, Terminal terminal, CancellationToken cancel)
    {
        var table = new TextTable("Id", "Given", "By", "Effect", "Reason");
        foreach (var (control, record) in await desk.ListAsync(cancel))
            table.Add(control.Id, $"{record.Timestamp.UtcDateTime:s}Z", control.By, control.Effect, control.Reason);
        terminal.Write(table);
    }
}
